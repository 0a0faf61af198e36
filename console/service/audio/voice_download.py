"""Fetches one of Piper's voices. Nothing else in Toneout downloads one."""

import json
import os
import re
import tempfile
from http import HTTPStatus
from pathlib import Path

import httpx

from console.service.audio.programme import AudioError
from console.service.audio.voices import MODEL_SUFFIX

USUAL_HUB = "https://huggingface.co"
HUB_VARIABLE = "HF_ENDPOINT"  # the hub's own clients take a mirror from it

_VOICE_NAME = re.compile(
    r"(?P<locale>(?P<language>[a-z]{2,3})_[A-Z]{2})-(?P<who>\w+)-(?P<size>\w+)"
)
_WAIT_S = 60


def download_voice(name: str, folder: Path) -> Path:
    """Put a voice's two files in a folder, and return the model's. Raises `AudioError`.

    A download that is cut short leaves nothing behind.
    """
    parts = _VOICE_NAME.fullmatch(name)
    if parts is None:
        raise AudioError(f"'{name}' is not the name of a Piper voice, such as en_US-john-medium.")
    hub = os.environ.get(HUB_VARIABLE, USUAL_HUB).rstrip("/")
    place = "/".join(parts.group("language", "locale", "who", "size"))
    model_name = f"{name}{MODEL_SUFFIX}"
    description_name = f"{model_name}.json"
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder, prefix=".download-") as unfinished:
        base = f"{hub}/rhasspy/piper-voices/resolve/main/{place}"
        description = _fetch(base, Path(unfinished) / description_name)
        _check_description(description)
        model = _fetch(base, Path(unfinished) / model_name)
        description.replace(folder / description_name)
        return model.replace(folder / model_name)


def _fetch(base: str, path: Path) -> Path:
    address = f"{base}/{path.name}"
    try:
        with httpx.stream("GET", address, follow_redirects=True, timeout=_WAIT_S) as reply:
            if reply.status_code != HTTPStatus.OK:
                raise AudioError(f"{address} answered {reply.status_code}. Check the voice's name.")
            with path.open("wb") as file:
                file.writelines(reply.iter_bytes())
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        raise AudioError(f"{address} could not be fetched ({type(error).__name__}).") from None
    return path


def _check_description(path: Path) -> None:
    try:
        json.loads(path.read_bytes())["phoneme_id_map"]
    except (ValueError, KeyError, TypeError):
        raise AudioError(
            "What came back is not a voice. Does this network ask for a login?"
        ) from None
