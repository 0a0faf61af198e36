"""The crew page and the station display: plain files, which the server sends as they are."""

from pathlib import Path

PAGE_FOLDER = Path(__file__).parent
