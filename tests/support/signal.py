"""A line between a browser and the office that can go dead, as a phone's does. Both ends are on loopback."""

import select
import socket
import socketserver
import threading


class Signal(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, office_port):
        super().__init__(("127.0.0.1", 0), _Relay)
        self.office_port = office_port
        self.address = f"http://127.0.0.1:{self.server_address[1]}"
        self.is_up = True
        self.dies_after = None  # The start of a request, which reaches the office. Its answer is lost.
        self.dies_during = None  # The start of a request, of which only that much reaches the office.
        self.lost_an_answer = threading.Event()
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def __exit__(self, *error):
        self.is_up = False
        self.shutdown()
        self.server_close()

    def handle_error(self, request, client_address):
        """A browser drops its connections when it likes."""


class _Relay(socketserver.BaseRequestHandler):
    def handle(self):
        line, browser, is_doomed = self.server, self.request, False
        with socket.create_connection(("127.0.0.1", line.office_port)) as office:
            while line.is_up:
                for end in select.select([browser, office], [], [], 0.05)[0]:
                    data = end.recv(65536)
                    if not data or not line.is_up:
                        return
                    if end is browser and line.dies_during and data.startswith(line.dies_during):
                        office.sendall(line.dies_during)
                        line.is_up, line.dies_during = False, None
                    elif end is browser:
                        is_doomed = is_doomed or bool(line.dies_after and data.startswith(line.dies_after))
                        office.sendall(data)
                    elif is_doomed:
                        line.is_up, line.dies_after = False, None
                        line.lost_an_answer.set()
                    else:
                        browser.sendall(data)
