"""Archives on the loopback address, by HTTP, HTTPS and FTPS, which can be told to misbehave."""

import ssl
import threading
import time
from collections import defaultdict
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

LOGIN_PAGE = b"<!DOCTYPE html><html><title>Log in</title></html>\n"


def answer(status, body=b"", **headers):
    def send(handler):
        handler.send_response(status)
        for name, value in ({"Content_Length": len(body)} | headers).items():
            handler.send_header(name.replace("_", "-"), str(value))
        handler.end_headers()
        handler.wfile.write(body)

    return send


def stall(seconds):
    def send(handler):
        answer(200, b"#", Content_Length=99)(handler)
        time.sleep(seconds)

    return send


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, name = self.server, self.path.rpartition("/")[2]
        server.seen.append((self.path, dict(self.headers), time.monotonic()))
        with suppress(OSError):
            if server.scripts[name]:
                return server.scripts[name].pop(0)(self)
            return (answer(200, server.files[name]) if name in server.files else answer(404))(self)

    def log_message(self, *_):
        pass


@contextmanager
def web(files, certificate=None):
    """It serves files by name in any folder, after the answers in `scripts` for that name."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.files, server.scripts, server.seen = files, defaultdict(list), []
        if certificate:
            certificate.configure_cert(context := ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER))
            server.socket = context.wrap_socket(server.socket, server_side=True)
        server.url = f"http{'s' if certificate else ''}://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


@contextmanager
def ftps(folder, pem):
    """Anonymous, and only with TLS on both connections. It gives its address and its logins."""
    from pyftpdlib.authorizers import DummyAuthorizer
    from pyftpdlib.handlers import TLS_FTPHandler
    from pyftpdlib.ioloop import IOLoop
    from pyftpdlib.servers import FTPServer

    logins, stop = [], threading.Event()

    class Handler(TLS_FTPHandler):
        authorizer, certfile, ssl_context = DummyAuthorizer(), str(pem), None
        tls_control_required = tls_data_required = True

        def on_login(self, name):
            logins.append(name)

    def serve():
        while not stop.is_set():
            server.ioloop.loop(0.01, blocking=False)
        server.close_all()

    Handler.authorizer.add_anonymous(str(folder))
    server = FTPServer(("127.0.0.1", 0), Handler, IOLoop())
    (thread := threading.Thread(target=serve, daemon=True)).start()
    try:
        yield f"ftps://127.0.0.1:{server.address[1]}", logins
    finally:
        stop.set()
        thread.join()
