import pytest

from automation import Auto
from common import edid
from world import World


@pytest.fixture
def world():
    world = World()
    try:
        yield world
        print(world.log())
        if world.daemon:
            world.stop()  # Every test also demands a clean exit on SIGTERM.
    finally:
        world.close()


@pytest.fixture
def machine(world):
    return world.machine


@pytest.fixture
def light(world):
    """The backlight of a B133HAN03.0 laptop, at 127 of 255, with the daemon running."""
    backlight = world.machine.add_laptop(edid())
    world.start()
    return backlight


@pytest.fixture
def auto(world):
    auto = Auto(world)
    yield auto
    if auto.process:
        auto.stop()
