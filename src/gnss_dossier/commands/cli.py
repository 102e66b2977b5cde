"""The command line. Each command's work is imported only when it runs, so --help is instant."""

import argparse
import gc
import importlib
import io
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType

from gnss_dossier import __version__
from gnss_dossier._support import bundled
from gnss_dossier._support.errors import BuildError, InputError

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130


def _jobs(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= 256:
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 to 256, not {text!r}")
    return int(text)


def _add_changes(command: argparse.ArgumentParser, example: str) -> None:
    command.add_argument(
        "--set", action="append", default=[], dest="changes", metavar="KEY=VALUE",
        help=f"change a parameter, as in {example}; may be repeated",
    )  # fmt: skip


def _add_period(command: argparse.ArgumentParser) -> None:
    command.add_argument("--start", required=True, metavar="DATE", help="first day, as 2008-01-01")
    command.add_argument("--end", required=True, metavar="DATE", help="last day, which counts")


def _add_workers(command: argparse.ArgumentParser, jobs_help: str) -> None:
    where = command.add_mutually_exclusive_group()
    where.add_argument("--jobs", type=_jobs, metavar="N", help=jobs_help)
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="gnss-dossier",
        description="From a GNSS fault history to a dossier of its fault probabilities.",
        epilog="Exit status: 0 done, 1 a check or a build failed, 2 bad input.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        # No abbreviations: a flag added later would break a script that relied on one.
        return commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)

    build = command("build", "build an assessment and its dossier for each parameter set")
    build.add_argument(
        "sets", nargs="*", default=["published"], metavar="SET",
        help=f"a YAML file, or one of: {', '.join(bundled.set_names())} (default: published)",
    )  # fmt: skip
    build.add_argument(
        "--out", type=Path, default=Path("reports"), metavar="DIR",
        help="each dossier goes to DIR/<set>/ (default: reports)",
    )  # fmt: skip
    _add_changes(build, "period.start=2010-01-01")
    build.add_argument(
        "--sweep", action="append", default=[], dest="sweeps", metavar="KEY=A,B",
        help="build for each value and compare, as in prior=jeffreys,uniform; may be repeated",
    )  # fmt: skip
    build.add_argument(
        "--since", type=Path, metavar="DIR", help="the last issue, to say what has changed"
    )
    build.add_argument(
        "--format", choices=["all", "html"], default="all", help="html skips the PDFs"
    )
    build.add_argument("--no-cache", action="store_true", help="run even unchanged notebooks")
    _add_workers(build, "notebooks to run at once (default: two per core)")

    check = command("check", "recompute every value that the papers print")
    check.add_argument("--json", action="store_true", help="print every value as JSON")

    rates = command("rates", "print the headline numbers for a fault log, without a dossier")
    rates.add_argument(
        "log", type=Path, metavar="LOG", help="a CSV or Markdown file, or a workbook"
    )
    _add_period(rates)
    watched = rates.add_mutually_exclusive_group(required=True)
    watched.add_argument("--satellites", metavar="N", help="mean number of healthy satellites")
    watched.add_argument("--exposure", metavar="FILE", help="a table of healthy satellite-hours")
    rates.add_argument(
        "--constellation", metavar="NAME", help="default: the one in the log, or gps"
    )
    rates.add_argument("--prior", metavar="P", help="prior of the bounds (default: jeffreys)")
    tail_help = "one minus the confidence; may be repeated"
    rates.add_argument("--tail", action="append", dest="tails", metavar="T", help=tail_help)
    _add_changes(rates, "faults.date_order=dmy")
    rates.add_argument("--json", action="store_true", help="print JSON")

    init = command("init", "write a commented parameter set, a fault log and a section to edit")
    init.add_argument("folder", type=Path, metavar="DIR")
    init.add_argument("--notebooks", action="store_true", help="add copies of the notebooks")
    init.add_argument(
        "--from", dest="log", type=Path, metavar="LOG", help="propose how to read your own log"
    )
    init.add_argument("--exposure", type=Path, metavar="FILE", help="and your table of exposure")

    verify = command("verify", "check a dossier's hashes, and recompute it from its own inputs")
    verify.add_argument("folder", type=Path, metavar="DIR")
    verify.add_argument(
        "--run-untrusted-code", action="store_true",
        help="also run the dossier's own sections, whose code can do whatever you can",
    )  # fmt: skip
    diff = command("diff", "say what changed between two dossiers, and why")
    diff.add_argument("old", type=Path, metavar="OLD")
    diff.add_argument("new", type=Path, metavar="NEW")
    diff.add_argument("--json", action="store_true", help="print every change as JSON")

    _add_fetch(command("fetch", "download the files that the monitor needs for a period"))
    monitor = command(
        "monitor", "find faults in broadcast and precise orbit files, and write a fault log"
    )
    files_help = "RINEX navigation, SP3, clock and ANTEX files, or folders"
    monitor.add_argument("paths", nargs="+", type=Path, metavar="PATH", help=files_help)
    monitor.add_argument(
        "--out", type=Path, required=True, metavar="DIR", help="where the log and params.yml go"
    )
    threshold_help = "the error that is a GLONASS fault (default: 50)"
    monitor.add_argument("--glonass-threshold-m", type=float, metavar="M", help=threshold_help)
    _add_workers(monitor, "days to run at once (default: one per core)")

    _add_availability(command("availability", "compute the availability of RAIM over a day"))
    _add_araim(command("araim", "compute the availability of ARAIM on a set's own values"))
    return parser


def _add_fetch(command: argparse.ArgumentParser) -> None:
    _add_period(command)
    add = command.add_argument
    add("--out", type=Path, metavar="DIR", help="where the files go")
    names_help = "gps (the default), glonass, galileo or beidou; may be repeated"
    add("--constellation", action="append", dest="constellations", metavar="NAME", help=names_help)
    add("--clocks", action="store_true", help="add 30 s clocks, at about 4 MB a day")
    add("--sources", type=Path, metavar="FILE", help="addresses that override the bundled ones")
    add("--mirror", metavar="URL", help="ask only for URL/host/path; or give a folder")
    add("--list", action="store_true", help="print the addresses, and open no connection")
    add("--jobs", type=_jobs, default=4, metavar="N", help="days to fetch at once (default: 4)")


def _add_araim(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "set", nargs="?", metavar="SET",
        help="a YAML file or a bundled name (default: GPS and Galileo on their default values)",
    )  # fmt: skip
    command.add_argument(
        "--almanac", action="append", default=[], dest="almanacs", metavar="NAME=FILE",
        help="a constellation's almanac, or its NAME alone for nominal orbits; may be repeated",
    )  # fmt: skip
    where = command.add_mutually_exclusive_group()
    where.add_argument("--grid-deg", metavar="G", help="spacing of the world grid (default: 10)")
    where.add_argument("--at", metavar="LAT,LON", help="one place instead, in degrees")
    for flag, name, meaning in [
        ("--date", "DATE", "the day on which to run every --almanac"),
        ("--operation", "O", "lpv-200 (the default), lpv-250, rnp-0.1 or rnp-0.3"),
        ("--signals", "S", "dual (the default), l1 or l5"),
        ("--step-s", "S", "time between epochs (default: 300)"),
        ("--mask-deg", "M", "elevation mask (default: 5)"),
        ("--coverage-target", "A", "the availability that covers a place (default: 0.995)"),
        ("--p-sat", "P", "probability of a narrow fault, for every constellation"),
        ("--p-const", "P", "probability of a wide fault, likewise"),
        ("--ura-m", "U", "sigma of the range error for integrity, likewise"),
        ("--ure-m", "U", "sigma of the range error for accuracy, likewise"),
        ("--b-nom-m", "B", "nominal bias, likewise"),
    ]:
        command.add_argument(flag, metavar=name, help=meaning)
    command.add_argument(
        "--exclusion", action=argparse.BooleanOptionalAction,
        help="let the receiver exclude one satellite (default: for RNP only)",
    )  # fmt: skip
    command.add_argument(
        "--sweep", action="append", default=[], dest="sweeps", metavar="KEY=A,B",
        help="a trade study, as in p_sat=1e-5,1e-4 or gps.ura_m=1,2; may be repeated",
    )  # fmt: skip
    _add_workers(command, "threads (default: one per core)")
    command.add_argument("--out", type=Path, metavar="DIR", help="write tables and a map there")
    command.add_argument("--json", action="store_true", help="print every point as JSON")


def _add_availability(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--almanac",
        metavar="FILE",
        help="YUMA, SEM or Galileo XML (default: the DO-229 constellation)",
    )
    command.add_argument(
        "--date", metavar="DATE", help="the day to run, which also resolves the almanac's week"
    )
    where = command.add_mutually_exclusive_group()
    where.add_argument("--grid-deg", metavar="G", help="spacing of the world grid (default: 5)")
    where.add_argument("--at", metavar="LAT,LON", help="one place instead, in degrees")
    for flag, name, meaning in [
        ("--step-s", "S", "time between epochs (default: 300)"),
        ("--ura-m", "U", "user range accuracy (default: 2.4)"),
        ("--alert-limit-m", "V", "vertical alert limit (default: 50)"),
        ("--mask-deg", "M", "elevation mask (default: 5)"),
        ("--p-fa", "P", "probability of a false alarm (default: 8e-6)"),
        ("--p-md", "P", "probability of missed detection (default: 1e-3)"),
    ]:
        command.add_argument(flag, metavar=name, help=meaning)
    command.add_argument(
        "--out", type=Path, metavar="DIR", help="write availability.csv and a map there"
    )
    command.add_argument("--json", action="store_true", help="print every point as JSON")


def _command(name: str, whole_process: bool) -> ModuleType:
    """Modules are never garbage, and looking for it among them takes a tenth of a short run."""
    interrupts: list[int] = []
    if whole_process:
        gc.disable()
        if name in ("monitor", "araim"):  # No use for BLAS, whose idle threads spin on every core.
            os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        # Ctrl-C waits for the imports, which could swallow it or turn it into a traceback.
        usual = signal.signal(signal.SIGINT, lambda number, _: interrupts.append(number))
    module = importlib.import_module(f"gnss_dossier.commands.{name}")
    if whole_process:
        gc.freeze()
        if name in ("build", "araim"):  # Nor is most of a dossier's syntax tree, or of numba.
            gc.set_threshold(20_000)
        gc.enable()
        signal.signal(signal.SIGINT, usual)
        if interrupts:
            signal.raise_signal(signal.SIGINT)
    return module


def _prepare_kernels(arguments: argparse.Namespace) -> None:
    """Where no dossier can be up to date, their imports may as well run beside our own."""
    if not arguments.scheduler and (arguments.no_cache or not arguments.out.exists()):
        from gnss_dossier.report.execution import forking

        forking.start_server()


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if "--at" in words[:-1]:  # argparse would take a southern latitude for a flag.
        at = words.index("--at")
        words[at : at + 2] = [f"--at={words[at + 1]}"]
    arguments = _parser().parse_args(words)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # For consoles that are not UTF-8.
    try:
        if argv is None and arguments.command == "build":
            _prepare_kernels(arguments)
        status = _command(arguments.command, whole_process=argv is None).run(arguments)
        sys.stdout.flush()
        return status
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED
    except (InputError, BuildError, OSError) as error:
        print(f"gnss-dossier: {error}", file=sys.stderr)
        return BAD_INPUT if isinstance(error, InputError) else FAILED
    except KeyboardInterrupt:
        print("gnss-dossier: interrupted.", file=sys.stderr)
        return INTERRUPTED
