"""An engine behind HTTP: each request is a POST on one kept-alive connection, and is never sent twice."""

import threading
from concurrent.futures import Future
from queue import SimpleQueue

import requests

from matchproof.adapters.target import Target
from matchproof.errors import EngineError, EngineSilent, MatchproofError
from matchproof.protocol.codec import MOST_MESSAGE_BYTES, decode, encode, excerpt
from matchproof.protocol.engine import Message


def _root_cause(error: BaseException) -> str:
    while (inner := error.__cause__ or error.__context__) is not None:
        error = inner
    return getattr(error, "strerror", None) or str(error) or type(error).__name__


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
        self._closed = False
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
        with self._session:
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
        response = self._session.get_adapter(self._target.spec).send(
            request,
            stream=True,
            timeout=self._target.timeout,
            verify=self._session.verify or True,
            proxies=self._session.proxies,
        )
        with response:
            self._session.cookies.update(response.cookies)
            data = bytearray()
            for chunk in response.iter_content(2**16):
                data += chunk
                if len(data) > MOST_MESSAGE_BYTES or self._closed:
                    raise EngineError(f"The reply is longer than the limit of {MOST_MESSAGE_BYTES // 2**20} MiB.")
        if response.status_code != 200:
            said = "Redirects are not followed." if response.is_redirect else excerpt(bytes(data))
            raise EngineError(f"HTTP status {response.status_code}; every protocol reply has status 200. {said}")
        return bytes(data)

    def close(self) -> None:
        self._closed = True
        self._jobs.put(None)
