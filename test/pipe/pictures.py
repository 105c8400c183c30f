"""Measurements of pictures and series, for pictures.sh. An image is an array [row, column, RGB]."""
import collections
import glob  # for the checks
import os
import xml.etree.ElementTree as xml

import numpy
from PIL import Image, ImageSequence

Extent = collections.namedtuple("Extent", "left right top bottom centre middle")


def pixels(picture):
    return numpy.asarray(picture.convert("RGB")).astype(int)


def load(path):
    return pixels(Image.open(path))


def animation(path):
    """The still, and then the frames."""
    return [pixels(frame) for frame in ImageSequence.Iterator(Image.open(path))]


def like(colour):
    return lambda image: (abs(image - colour) < 40).all(axis=2)


red, blue, orange = like((220, 30, 30)), like((0, 114, 178)), like((213, 94, 0))


def pink(image):
    """The shades of damage, on any ground: no colour of the scale or of a crack has so much red and blue."""
    reds, greens, blues = (image[:, :, k] for k in range(3))
    return (reds > 185) & (reds > greens + 20) & (blues > greens + 12) & (blues > 100)


def coloured(image):
    return image.max(axis=2) - image.min(axis=2) > 20


def extent(mask):
    rows, columns = numpy.nonzero(mask)
    return Extent(columns.min(), columns.max(), rows.min(), rows.max(), int(columns.mean()), int(rows.mean()))


def share(column, whole):
    """How far across an extent a column is."""
    return (column - whole.left) / (whole.right - whole.left)


def body_area(image):
    """The coloured pixels left of the colour bar, which is the last 20 columns that have any."""
    mask = coloured(image)
    return mask[:, : extent(mask).right - 25].sum()


def series(path):
    """The time, the part and the mesh of each file that a .pvd lists."""
    import meshio

    folder = os.path.dirname(path)
    return [
        (float(entry.get("timestep")), int(entry.get("part")), meshio.read(os.path.join(folder, entry.get("file"))))
        for entry in xml.parse(path).iter("DataSet")
    ]
