"""An engine behind HTTP: each request is a POST on one kept-alive connection, and is never sent twice."""

import socket
import threading
from concurrent.futures import Future
from contextlib import closing, suppress
from http.client import BadStatusLine, IncompleteRead, RemoteDisconnected
from queue import SimpleQueue
from typing import Any

import requests
from requests.adapters import HTTPAdapter

from matchproof.engines.target import Target
from matchproof.errors import EngineError, EngineSilent, MatchproofError
from matchproof.protocol.codec import MOST_MESSAGE_BYTES, decode, encode, excerpt
from matchproof.protocol.engine import Message


def _root_cause(error: BaseException) -> str:
    while (inner := error.__cause__ or error.__context__) is not None:
        error = inner
    if isinstance(error, RemoteDisconnected):
        return "it was dropped without a reply"
    if isinstance(error, IncompleteRead):
        return "it was dropped in the middle of a reply"
    if isinstance(error, BadStatusLine):
        return f"the answer is not HTTP: {excerpt(str(error))}"
    return excerpt(getattr(error, "strerror", None) or str(error) or type(error).__name__, 400)


class _Line(HTTPAdapter):
    """Never retries, and can be cut from another thread, so that nothing is read or sent after we give up."""

    def __init__(self) -> None:
        super().__init__(max_retries=0)
        self._socket: socket.socket | None = None
        self._is_cut = False

    def get_connection_with_tls_context(self, *arguments: Any, **keywords: Any) -> Any:
        pool: Any = super().get_connection_with_tls_context(*arguments, **keywords)
        if "ConnectionCls" not in vars(pool):
            watch = self._watch

            class Watched(pool.ConnectionCls):  # type: ignore[misc]
                def connect(self) -> None:
                    super().connect()
                    watch(self.sock)

            pool.ConnectionCls = Watched
        return pool

    def _watch(self, connected: Any) -> None:
        self._socket = getattr(connected, "socket", connected)  # TLS through a TLS proxy wraps its socket
        if self._is_cut:
            raise ConnectionAbortedError("connected too late")

    def cut(self) -> None:
        self._is_cut = True
        if self._socket is not None:
            with suppress(OSError):
                socket.socket.shutdown(self._socket, socket.SHUT_RDWR)  # beneath TLS, which the reader still uses


def _read_body(response: requests.Response) -> bytes:
    """Judge the head first: a body that is of no use may be endless, or unpack to any size."""
    coding = response.headers.get("Content-Encoding", "").strip().lower()
    compressed = coding not in ("", "identity")
    if response.status_code != 200:
        said = "Redirects are not followed." if response.is_redirect else ""
        if not (said or compressed):
            with suppress(OSError):
                said = excerpt(next(response.iter_content(256), b""))
        raise EngineError(f"HTTP status {response.status_code}; every protocol reply has status 200. {said}".strip())
    if compressed:
        raise EngineError(f"The reply is compressed ({excerpt(coding, 40)}), though the request asked for it plain.")
    data = bytearray()
    for chunk in response.iter_content(2**16):
        data += chunk
        if len(data) > MOST_MESSAGE_BYTES:
            raise EngineError(f"The reply is longer than the limit of {MOST_MESSAGE_BYTES // 2**20} MiB.")
    return bytes(data)


def _open_session(target: Target) -> requests.Session:
    if target.token_variable and not target.token:
        raise MatchproofError(f"The environment variable {target.token_variable} holds no token.")
    if target.ca_bundle is not None and not target.ca_bundle.exists():
        raise MatchproofError(f"The CA bundle {target.ca_bundle} does not exist.")
    session = requests.Session()
    # Read proxies and certificates from the environment once, not for each request.
    verify = str(target.ca_bundle) if target.ca_bundle else None
    settings = session.merge_environment_settings(target.spec, {}, None, verify, None)
    session.trust_env = False
    session.proxies, session.verify = dict(settings["proxies"]), settings["verify"]
    session.headers.update({"Content-Type": "application/json", "Accept-Encoding": "identity"})
    if target.token:
        session.headers["Authorization"] = f"Bearer {target.token}"
    session.headers.update(dict(target.headers))
    for name, value in session.headers.items():
        if not (f"{name}{value!s}".isascii() and f"{name}{value!s}".isprintable()):
            raise MatchproofError(f"The {name} header holds a character that HTTP does not allow.")
    return session


class HttpEngine:
    """Posts from a thread of its own: a socket's timeout alone cannot end a reply that drips."""

    def __init__(self, target: Target) -> None:
        self._target = target
        try:
            self._session = _open_session(target)
            self._template = self._session.prepare_request(requests.Request("POST", target.spec))
        except (requests.RequestException, ValueError):
            raise MatchproofError(f"{target.label} is not a valid URL, or a header is not valid.") from None
        self._jobs: SimpleQueue[tuple[bytes, Future[bytes]] | None] = SimpleQueue()
        self._line = _Line()
        threading.Thread(target=self._work, name="matchproof-http", daemon=True).start()

    def handle(self, request: Message) -> Message:
        answer: Future[bytes] = Future()
        self._jobs.put((encode(request), answer))
        try:
            return decode(answer.result(self._target.timeout))
        except (TimeoutError, requests.Timeout):
            raise EngineSilent(f"No whole reply within {self._target.timeout:g} s.") from None
        except OSError as error:  # requests' own errors among them
            raise EngineError(f"The connection failed: {_root_cause(error)}.") from None
        except ValueError as error:
            raise EngineError(f"The reply is {error}") from None

    def _work(self) -> None:
        with self._session, closing(self._line):
            while (job := self._jobs.get()) is not None:
                body, answer = job
                try:
                    answer.set_result(self._post(body))
                except Exception as error:  # noqa: BLE001 - raised again by handle()
                    answer.set_exception(error)

    def _post(self, body: bytes) -> bytes:
        request = self._template.copy()
        request.prepare_body(body, None)
        request.prepare_cookies(self._session.cookies)
        # The adapter is called directly: a session reads a redirect's whole body, however long.
        response = self._line.send(
            request,
            stream=True,
            timeout=self._target.timeout,
            verify=self._session.verify or True,
            proxies=self._session.proxies,
        )
        with response:
            self._session.cookies.update(response.cookies)
            return _read_body(response)

    def close(self) -> None:
        self._line.cut()
        self._jobs.put(None)
