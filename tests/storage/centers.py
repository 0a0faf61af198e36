"""Edits to a center's folder, and a look at what its database holds."""

import shutil

from console.model.actor import Actor
from storage.opening import open_existing

AB = Actor.at("desk 1", operator="AB")


def append(file, text):
    file.write_text(file.read_text() + text)


def add_unit(folder, unit):
    headings = (folder / "units.csv").read_text().splitlines()[0].split(",")
    cells = {"unit": unit, "type": "Engine"}
    append(folder / "units.csv", ",".join(cells.get(name, "") for name in headings) + "\n")


def copy_of(folder, name):
    return shutil.copytree(folder, folder.with_name(name), ignore=shutil.ignore_patterns("*.db*"))


def versions_in(target):
    with open_existing(target) as store:
        return store.center_versions()


def files_in_force(target):
    with open_existing(target) as store:
        return store.center_files(store.center_versions()[-1])


def head_of(target):
    with open_existing(target) as store:
        return store.head()
