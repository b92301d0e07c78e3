"""The ways to reach an engine, and what happens when it cannot be reached or goes wrong."""

import json
import os
import signal
import socket
import ssl
import subprocess
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from matchproof.engines.target import Target
from matchproof.reference_engine import create_engine
from matchproof.serve.http import EngineServer
from tests.conftest import MATCHPROOF, REFERENCE_STDIO, ROOT, matchproof, scripted, serving

pytestmark = pytest.mark.slow

EXAMPLE = "tpr-example-updated"
SALE_OF_250 = '"quantity":"250"'
FACTORY = """
from matchproof.reference_engine import create_engine

class Engine:
    inner = create_engine()
    def handle(self, request):
        print("chatter")
        if request.get("quantity") == "250":
            {}
        return self.inner.handle(request)
    def close(self):
        open("closed", "w").close()
"""


def test_the_whole_suite_passes_over_stdio(run):
    assert set(run("--engine", REFERENCE_STDIO, "--strict").statuses.values()) == {"passed"}


def test_the_whole_suite_passes_over_http(run):
    with serving("--http", "0") as url:
        assert url.startswith("http://127.0.0.1:")
        assert set(run("--engine", url, "--strict").statuses.values()) == {"passed"}


def test_a_python_factory_may_print_and_is_closed(run):
    Path("mine.py").write_text(FACTORY.format("pass"))
    assert run("--engine", "python:mine:Engine", "--only", EXAMPLE).exit_code == 0
    assert Path("closed").exists()


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("__import__('os')._exit(9)", "exited with status 9"),
        ("return {'events': [object()]}", "not JSON data"),
    ],
)
def test_a_python_engine_that_fails_is_errored(run, statement, message):
    Path("mine.py").write_text(FACTORY.format(statement))
    result = run("--engine", "python:mine:Engine", "--only", EXAMPLE)
    assert (result.exit_code, result.statuses[EXAMPLE]) == (1, "errored")
    assert message in result.stdout


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("stdio:no-such-program", "Cannot start no-such-program"),
        ("python:no_such_module:create", "Cannot import no_such_module"),
        ("python:json:nothing", "has no nothing"),
        ("python:builtins:dict", "has no handle"),
        (scripted("crash", "hello"), "first words\n  last words"),
        (scripted("hang", "hello"), "No whole reply within"),
        (scripted("answer", "hello", '{"protocol": 2, "name": "", "version": "", "capabilities": []}'), "should be 1"),
        (scripted("answer", "hello", '{"protocol": 1}'), "name is missing"),
        (scripted("answer", "hello", '{"unsupported": "hello"}'), "No greeting"),
    ],
)
def test_an_engine_that_does_not_greet_gives_no_verdict(run, spec, message):
    result = run("--engine", spec, "--only", EXAMPLE, "--timeout", "3" if "hang" in spec else "30")
    assert (result.exit_code, result.report) == (2, None)
    assert message in result.stderr


def test_a_closed_port_gives_no_verdict(run):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        result = run("--engine", f"http://127.0.0.1:{unused.getsockname()[1]}/", "--only", EXAMPLE)
    assert result.exit_code == 2
    assert "Connection refused" in result.stderr


def trade(**changed):
    event = {"event": "trade", "symbol": "L", "buy": "T1", "sell": "S", "price": "98", "quantity": "1", **changed}
    return json.dumps({"events": [{"event": "accepted", "id": "S"}, event]})


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["crash", SALE_OF_250], "last words"),
        (["answer", SALE_OF_250, "starting up"], "not JSON"),
        (["answer", SALE_OF_250, "[]"], "not a JSON object"),
        (["answer", SALE_OF_250, "{}"], "events is missing"),
        (["answer", SALE_OF_250, '{"events": []}'], "should hold accepted or rejected"),
        (["answer", SALE_OF_250, '{"error": "out of cheese"}'], "out of cheese"),
        (["answer", SALE_OF_250, trade(price=98.0)], "events[1].price should be a plain decimal in a string"),
        (["answer", SALE_OF_250, trade(quantity="-1")], "events[1].quantity should be"),
        (["answer", SALE_OF_250, trade(quantity="1e2")], "events[1].quantity should be"),
    ],
)
def test_after_an_error_the_engine_is_restarted_and_the_run_goes_on(run, words, message):
    result = run("--engine", scripted(*words), "--only", f"{EXAMPLE}/mirrored", "--only", "met-all-small")
    first, *later = result.report["scenarios"]
    assert (result.exit_code, first["status"], {each["status"] for each in later}) == (1, "errored", {"passed"})
    assert message in first["message"]
    assert '"op": "submit"' in first["message"]


def test_an_engine_that_only_errs_stops_the_run_but_one_that_still_works_does_not(run):
    dead = run("--engine", scripted("crash", "reset"), "--clause", "FND-rests", "--max-errors", "2")
    assert (dead.exit_code, dead.report["summary"]["errored"]) == (1, 2)
    assert "stopped after 2 errors in a row" in dead.stdout
    chosen = [word for name in ("fnd-time", "fnd-cancel-freed-place", EXAMPLE) for word in ("--only", name)]
    limping = run("--engine", scripted("crash", "cancel"), *chosen, "--max-errors", "2")
    assert (limping.report["summary"]["errored"], limping.statuses[EXAMPLE]) == (4, "passed")


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True).stdout.strip()
    return bool(state) and not state.startswith("Z")


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, None])
def test_no_child_outlives_the_run(tmp_path, ending):
    pids = tmp_path / "pids"
    words = ["run", "--engine", scripted("hang", SALE_OF_250, pids), "--only", f"{EXAMPLE}/mirrored"]
    with subprocess.Popen(
        [*MATCHPROOF, *words, "--timeout", "60" if ending else "4"],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not (pids.exists() and pids.read_text()):
            time.sleep(0.05)
        if ending:
            process.send_signal(ending)
        assert b"Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode == (130 if ending else 1)
    assert [pid for pid in pids.read_text().split() if is_running(pid)] == []


class WatchedServer(EngineServer):
    """Notes each connection and each request's headers. Its engine is indiscreet, and refuses all orders."""

    def __init__(self):
        super().__init__(self, "127.0.0.1", 0)
        self.inner, self.connections, self.headers = create_engine(), 0, []
        server = self

        class Handler(self.RequestHandlerClass):
            def do_POST(self):
                server.headers.append(dict(self.headers))
                super().do_POST()

        self.RequestHandlerClass = Handler

    def verify_request(self, *_):
        self.connections += 1
        return True

    def handle(self, request):
        if request["op"] == "submit":
            return {"events": [{"event": "rejected", "id": request["id"], "reason": str(self.headers[-1])[-150:]}]}
        return self.inner.handle(request)


@contextmanager
def running(server):
    with server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def test_http_keeps_one_connection_and_no_secret_reaches_a_report(run):
    with running(WatchedServer()) as server:
        words = ["--engine", f"{server.url}?key=query-secret", "--header", "X-Key: header-secret"]
        result = run(*words, "--only", EXAMPLE, "--junit", "j.xml", env={"MATCHPROOF_TOKEN": "token-secret"})
    assert server.connections == 1
    assert {(each["Authorization"], each["X-Key"]) for each in server.headers} == {
        ("Bearer token-secret", "header-secret")
    }
    written = result.output + Path("report.json").read_text() + Path("j.xml").read_text()
    assert "[hidden]" in result.report["scenarios"][0]["message"]
    assert "-secret" not in written


def test_a_fix_url_shows_its_settings_and_hides_its_secrets(monkeypatch):
    monkeypatch.setenv("WORD", "sesame")
    target = Target("fix://desk:open-up@127.0.0.1:1?version=5.0SP2&logon.96=raw%20data&password_env=WORD")
    assert target.label == "fix://127.0.0.1:1?version=5.0SP2&logon.96=[hidden]&password_env=WORD"
    assert target.redact("open-up, sesame, raw data") == "[hidden], [hidden], [hidden]"


def test_https_needs_the_ca_bundle(run):
    subject = ["-subj", "/CN=localhost", "-addext", "subjectAltName=IP:127.0.0.1"]
    files = ["-keyout", "key.pem", "-out", "ca.pem"]
    subprocess.run(["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", *subject, *files], check=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain("ca.pem", "key.pem")
    server = EngineServer(create_engine(), "127.0.0.1", 0)
    server.socket = context.wrap_socket(server.socket, server_side=True)
    with running(server):
        words = ("--engine", server.url.replace("http:", "https:"), "--only", EXAMPLE)
        assert "certificate" in run(*words).stderr
        assert run(*words, "--ca-bundle", "ca.pem").exit_code == 0


def test_serve_answers_bad_lines_and_goes_on():
    lines = ["nonsense", '{"op": "dance"}', '{"op": "book", "symbol": "L"}', '{"op": "hello", "protocol": 1}']
    replies = [json.loads(line) for line in matchproof("serve", "--stdio", input="\n".join(lines)).stdout.splitlines()]
    assert ["error" in reply for reply in replies] == [True, True, True, False]


def test_pyorderbook_passes_price_time_but_checks_no_tick(run):
    pytest.importorskip("pyorderbook")
    os.chdir(ROOT)
    words = ("--clause", "FND", "--clause", "TPR-3.3")
    result = run("--engine", "python:examples.engines.pyorderbook_adapter:create", *words)
    failed = [each for each in result.report["scenarios"] if each["status"] in ("failed", "errored")]
    assert {clause for each in failed for clause in each["clauses"]} == {"FND-tick"}
    assert (result.statuses["fnd-time"], result.statuses[EXAMPLE]) == ("passed", "skipped")
