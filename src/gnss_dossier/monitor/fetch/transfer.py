"""One file from one address, by HTTP, FTP or from a mirror, with manners towards its host."""

import ftplib
import netrc
import os
import ssl
import time
from dataclasses import dataclass, field
from pathlib import Path
from threading import Semaphore
from urllib.parse import SplitResult, unquote, urljoin, urlsplit

import requests
import urllib3

from gnss_dossier import __version__
from gnss_dossier._support.errors import InputError
from gnss_dossier.readers.orbits.archives import MAX_BYTES
from gnss_dossier.readers.text import read_bytes

SILENCE_S, LONGEST_S, LONGEST_PAUSE_S = 20, 1800, 300
_CHUNK_BYTES, _MOST_REDIRECTS = 2**16, 10
_BROKEN = (OSError, EOFError, ValueError, ftplib.Error, urllib3.exceptions.HTTPError)
_LATER, _ADDRESS = "Run it again later.", "Check its address."
_LOGIN = "If it needs a login, put that in .netrc. If it refuses programs, use a browser."


class AbsentError(Exception):
    """The archive says that it has no such file."""


class TransferError(Exception):
    """Its arguments are the cause and the cure. `passing` is whether to try again at once."""

    def __init__(self, cause: str, cure: str = _LATER, passing: bool = True) -> None:
        super().__init__(cause, cure)
        self.passing = passing


def read_logins() -> dict[str, tuple[str, str]]:
    """By host. The entry `default` is left out, since it would go to every host."""
    path = Path(os.environ.get("NETRC") or Path.home() / ".netrc").expanduser()
    try:
        hosts = netrc.netrc(path).hosts if path.exists() else {}
    except (netrc.NetrcParseError, UnicodeError):  # Their messages may quote a password.
        raise InputError(f"{path} is not lines of 'machine H login L password P'.") from None
    return {h.lower(): (user, word or "") for h, (user, _, word) in hosts.items() if h != "default"}


@dataclass
class _Host:
    turns: Semaphore
    not_before: float = 0
    idle: list[ftplib.FTP] = field(default_factory=list)  # One login serves many files.


class _Content(bytearray):
    """A download, within the limits of size and time."""

    def __init__(self) -> None:
        self._deadline = time.monotonic() + LONGEST_S

    def add(self, chunk: bytes) -> None:
        self.extend(chunk)
        if len(self) > MAX_BYTES or time.monotonic() > self._deadline:
            limits = f"{MAX_BYTES // 10**6} MB or {LONGEST_S // 60} minutes"
            raise TransferError(f"a file is over the limit of {limits}", _ADDRESS, passing=False)


class _Session(requests.Session):
    def get_redirect_target(self, resp: requests.Response) -> None:
        """We follow redirects ourselves, to check where each leads and which login goes there."""


class Client:
    def __init__(self, mirror: str, logins: dict[str, tuple[str, str]]) -> None:
        self.mirror, self._logins = mirror, logins
        self._hosts: dict[str, _Host] = {}
        self._session = _Session()
        self._session.headers["User-Agent"] = f"gnss-dossier/{__version__}"
        bundle = os.environ.get("REQUESTS_CA_BUNDLE") or os.environ.get("SSL_CERT_FILE")
        self._trusted = bundle or requests.utils.DEFAULT_CA_BUNDLE_PATH

    def located(self, url: str) -> str:
        """What is really asked for."""
        return f"{self.mirror}/{url.partition('://')[2]}" if self.mirror else url

    def get(self, url: str) -> bytes:
        if "://" not in (where := self.located(url)):
            return _from_folder(Path(where))
        parts = urlsplit(where)
        by_ftp = parts.scheme.startswith("ftp")
        host = self._hosts.setdefault(parts.netloc, _Host(Semaphore(1 if by_ftp else 2)))
        with host.turns:
            if (pause_s := host.not_before - time.monotonic()) > LONGEST_PAUSE_S:
                raise TransferError("it asks us to stay away for a while", passing=False)
            time.sleep(max(pause_s, 0))
            try:
                return self._by_ftp(parts, host) if by_ftp else self._by_http(where, host)
            except _BROKEN as error:
                raise _explained(error) from None

    def _signed(self, request: requests.PreparedRequest) -> requests.PreparedRequest:
        login = self._logins.get(urlsplit(request.url).hostname or "")  # type: ignore[arg-type]
        return requests.auth.HTTPBasicAuth(*login)(request) if login else request

    def _by_http(self, url: str, host: _Host) -> bytes:
        for _ in range(_MOST_REDIRECTS):
            with self._session.get(
                url, auth=self._signed, stream=True, timeout=SILENCE_S, verify=self._trusted
            ) as answer:
                if not answer.is_redirect:
                    return _content(answer, host)
            before, url = urlsplit(url), urljoin(url, answer.headers["Location"])
            after = urlsplit(url)
            if after.scheme not in ("https", before.scheme):
                raise TransferError("it redirects to where it is not encrypted", _ADDRESS, False)
            if self.mirror and after.netloc != before.netloc:
                raise TransferError("it redirects away from the mirror", "Mend the mirror.", False)
        raise TransferError("it redirects without end", _LOGIN, passing=False)

    def _by_ftp(self, parts: SplitResult, host: _Host) -> bytes:
        ftp, content = host.idle.pop() if host.idle else self._logged_in(parts), _Content()
        try:
            ftp.retrbinary(f"RETR {unquote(parts.path)}", content.add, _CHUNK_BYTES)
        except Exception as error:
            if isinstance(error, ftplib.error_perm) and str(error).startswith("550"):
                host.idle.append(ftp)
                raise AbsentError from None
            ftp.close()
            raise
        host.idle.append(ftp)
        return bytes(content)

    def _logged_in(self, parts: SplitResult) -> ftplib.FTP:
        name, context = parts.hostname or "", ssl.create_default_context(cafile=self._trusted)
        ftp = ftplib.FTP_TLS(context=context) if parts.scheme == "ftps" else ftplib.FTP()
        ftp.connect(name, parts.port or 21, SILENCE_S)
        ftp.login(*self._logins.get(name, ("anonymous", "gnss-dossier@")))
        if isinstance(ftp, ftplib.FTP_TLS):
            ftp.prot_p()
        return ftp


def _from_folder(path: Path) -> bytes:
    if not path.exists():
        raise AbsentError
    try:
        return read_bytes(path, MAX_BYTES)
    except InputError as error:
        raise TransferError(str(error).rstrip("."), "Mend the mirror.", passing=False) from None


def _content(answer: requests.Response, host: _Host) -> bytes:
    status = answer.status_code
    if status in (404, 410):
        raise AbsentError
    if status in (401, 403):
        raise TransferError(f"it answers {status}", _LOGIN, passing=False)
    if status != 200:
        pause_s = urllib3.Retry().get_retry_after(answer.raw) or 0
        host.not_before = max(host.not_before, time.monotonic() + pause_s)
        raise TransferError(f"it answers {status}")
    content = _Content()
    while chunk := answer.raw.read1(_CHUNK_BYTES, decode_content=True):
        content.add(chunk)
    return bytes(content)


def _explained(error: BaseException) -> TransferError:
    """In our own words, since a server's could repeat a login."""
    if "CERTIFICATE_VERIFY_FAILED" in str(error):
        cure = "If your network has its own authority, name its file in REQUESTS_CA_BUNDLE."
        return TransferError("its certificate cannot be trusted", cure, passing=False)
    if isinstance(error, ftplib.Error):
        code = str(error)[:3]
        return TransferError(f"it answers {code}", _LOGIN if code == "530" else _LATER)
    if "timed out" in str(error):
        return TransferError(f"it timed out after {SILENCE_S} s of silence")
    cure = "Check the network and any firewall, and run it again."
    return TransferError("the connection failed or was cut", cure)
