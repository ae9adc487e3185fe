"""`lims serve`: the whole laboratory in one command."""

import errno
import os
import signal
import socket
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser, call_command

from lims import webserver
from lims.jobs.supervisor import Supervisor


class Command(BaseCommand):
    help = "Bring the database up to date, then run the web server and the workers until Ctrl-C."

    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> CommandParser:
        # lims.cli looks for "--demo" to choose the data folder, so "--dem" must not mean the same here.
        return super().create_parser(prog_name, subcommand, allow_abbrev=False, **kwargs)

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--demo", action="store_true", help="run a made-up laboratory, with work in every state")
        parser.add_argument("--host", default="127.0.0.1", help="address to listen on (default: %(default)s)")
        parser.add_argument("--port", type=int, default=8000, help="0 picks a free one (default: %(default)s)")
        parser.add_argument("--workers", type=int, default=1, help="workers for records and certificates (default: 1)")

    def handle(self, *, demo: bool, host: str, port: int, workers: int, **_: Any) -> None:
        if not 0 <= port <= 65535:
            raise CommandError("--port must be between 0 and 65535.")
        if not 1 <= workers <= 64:
            raise CommandError("--workers must be between 1 and 64.")
        for name in (signal.SIGINT, signal.SIGTERM):
            signal.signal(name, signal.default_int_handler)
        try:
            with self.reserve(host, port) as listener:
                self.serve(listener, demo=demo, workers=workers)
        except KeyboardInterrupt:
            self.say("Stopped.")

    def reserve(self, host: str, port: int) -> socket.socket:
        try:
            return webserver.reserve(host, port)
        except OSError as error:
            if error.errno == errno.EADDRINUSE:
                raise CommandError(
                    f"Port {port} is in use. Stop what uses it, or choose another with --port."
                ) from error
            raise CommandError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from error

    def serve(self, listener: socket.socket, *, demo: bool, workers: int) -> None:
        address = webserver.adopt_address(listener)
        self.say(f"Data folder: {settings.DATA_DIR}")
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            self.say("Running as root. Give a real laboratory an account of its own.")
        call_command("upgrade", demo=demo, stdout=self.stdout)
        self.stdout.flush()
        with Supervisor(workers) as supervisor, webserver.serving(listener) as web:
            public = "" if address == settings.BASE_URL else f" for {settings.BASE_URL}/"
            self.say(f"Zhunsheng is serving at {address}/{public} (Ctrl-C stops it)")
            while web.is_alive():
                supervisor.look_after()
                web.join(settings.JOB_TICK_SECONDS)
        raise CommandError("The web server stopped by itself.")

    def say(self, line: str) -> None:
        self.stdout.write(line)
        self.stdout.flush()
