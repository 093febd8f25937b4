"""Drives a live panel through the routes of `panel run --http`."""

import io
import json
import os
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

from PIL import Image, ImageChops

TIMEOUT_SECONDS = 30
GOLDEN = Path(__file__).parent / "golden"
RESULTS = Path("screens")


class Screen:
    def __init__(self, url: str) -> None:
        self.url = url
        # A CI server's proxy cannot reach this machine's loopback.
        self.opener = build_opener(ProxyHandler({}))

    def request(self, route: str, body: bytes | None = None) -> bytes:
        try:
            with self.opener.open(self.url + route, body, TIMEOUT_SECONDS) as response:
                return bytes(response.read())
        except HTTPError as error:
            raise AssertionError(error.read().decode()) from None

    def steps(self, *steps: str) -> None:
        self.request("steps", "\n".join(steps).encode())

    def see(self, text: str) -> None:
        """Waits up to two seconds for a string that contains `text`."""
        self.steps(f'see "{text}"')

    def tap(self, label: str) -> None:
        """Touches the string that says just this."""
        self.see(label)
        visible = json.loads(self.request("state"))["visible"]
        found = [item for item in visible if item["text"] == label]
        assert found, f"no string is {label!r}: {visible}"
        self.steps(f"press {found[0]['x']} {found[0]['y']}", "release")

    def save(self, name: str) -> None:
        RESULTS.mkdir(exist_ok=True)
        (RESULTS / f"{name}.png").write_bytes(self.request("screen.png"))

    def assert_looks_like(self, name: str) -> None:
        """Compares with golden/NAME.png. With BLESS=1 in the environment, writes that file."""
        png, golden = self.request("screen.png"), GOLDEN / f"{name}.png"
        if os.environ.get("BLESS") == "1":
            GOLDEN.mkdir(exist_ok=True)
            golden.write_bytes(png)
        assert golden.exists(), f"{golden} is missing; run with BLESS=1, and look at it"
        actual, expected = Image.open(io.BytesIO(png)), Image.open(golden).convert("RGB")
        assert actual.size == expected.size
        red, green, blue = ImageChops.difference(actual, expected).split()
        wrong = ImageChops.lighter(ImageChops.lighter(red, green), blue)
        if wrong.getbbox():
            marked = actual.point(lambda level: level // 4)
            marked.paste("magenta", mask=wrong.point(lambda level: 255 if level else 0))
            RESULTS.mkdir(exist_ok=True)
            marked.save(RESULTS / f"{name}.diff.png")
            raise AssertionError(f"the screen is not {golden.name}; see {RESULTS}/{name}.diff.png")
