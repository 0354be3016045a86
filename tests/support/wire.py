"""A relay between a client and the private server, which counts round trips and can lose a reply."""

import contextlib
import socket
import tempfile
import threading
from pathlib import Path

from psycopg2.extensions import make_dsn, parse_dsn


class Wire:
    """Connect to `dsn`. With `lose_reply_to`, the server gets that statement, and the client never hears back."""

    def __init__(self, dsn, lose_reply_to=None):
        self.round_trips = self.received = 0
        self._lose_reply_to = lose_reply_to
        self._folder = tempfile.TemporaryDirectory(prefix="geostrata-wire-")
        given = parse_dsn(dsn)
        socket_name = f".s.PGSQL.{given.get('port', 5432)}"
        self._server = str(Path(given["host"]) / socket_name)
        self._listener = socket.socket(socket.AF_UNIX)
        self._listener.bind(str(Path(self._folder.name) / socket_name))
        self._listener.listen()
        self.dsn = make_dsn(dsn, host=self._folder.name)

    def __enter__(self):
        threading.Thread(target=self._accept, daemon=True).start()
        return self

    def __exit__(self, *_):
        self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()
        self._folder.cleanup()

    def _accept(self):
        with contextlib.suppress(OSError):
            while True:
                client, server, doomed = self._listener.accept()[0], socket.socket(socket.AF_UNIX), threading.Event()
                server.connect(self._server)
                threading.Thread(target=self._requests, args=(client, server, doomed), daemon=True).start()
                threading.Thread(target=self._replies, args=(client, server, doomed), daemon=True).start()

    def _requests(self, client, server, doomed):
        with contextlib.suppress(OSError):
            while data := client.recv(1 << 16):
                if self._lose_reply_to and data.endswith(self._lose_reply_to.encode() + b"\0"):
                    doomed.set()
                server.sendall(data)
            server.shutdown(socket.SHUT_WR)

    def _replies(self, client, server, doomed):
        with contextlib.suppress(OSError), client, server, server.makefile("rb") as replies:
            while (head := replies.read(5)) and not doomed.is_set():
                # The client waits at "ready for query" and at "ready for COPY data".
                self.round_trips += head[:1] in b"ZG"
                self.received += (size := int.from_bytes(head[1:], "big"))
                client.sendall(head + replies.read(size - 4))
            client.shutdown(socket.SHUT_RDWR)
