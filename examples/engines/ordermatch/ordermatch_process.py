"""Starts a fresh ordermatch on a free port. As a script, it runs the suite on it."""

import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

HERE = Path(__file__).resolve().parent


def _listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def ordermatch() -> Iterator[int]:
    """Yields the port. QuickFIX listens on every interface, and has no setting against it."""
    built = subprocess.run([HERE / "build"], stdout=subprocess.PIPE, text=True)
    if built.returncode:
        raise SystemExit(2)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "settings").write_text(f"{(HERE / 'ordermatch.cfg').read_text()}SocketAcceptPort={port}\n")
        # It reads commands from its input, and spins if that is closed.
        command = [built.stdout.strip(), "settings"]
        with subprocess.Popen(command, cwd=folder, stdin=subprocess.PIPE, stdout=sys.stderr) as engine:
            try:
                deadline = time.monotonic() + 20
                while not _listens(port):
                    if engine.poll() is not None or time.monotonic() > deadline:
                        print("ordermatch did not start.", file=sys.stderr)
                        raise SystemExit(2)
                    time.sleep(0.02)
                yield port
            finally:
                engine.kill()


def main(arguments: list[str]) -> int:
    with ordermatch() as port:
        options = ["--config", str(HERE / "matchproof.toml"), "--engine", f"fix://127.0.0.1:{port}"]
        return subprocess.run([sys.executable, "-P", "-m", "matchproof", "run", *options, *arguments]).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
