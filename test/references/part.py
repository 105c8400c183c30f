"""The little of a case file that the references need: a free body under loads that balance."""
from dataclasses import dataclass, field

import numpy as np


@dataclass
class Material:
    young: float
    poisson: float
    is_plane_stress: bool
    thickness: float
    fracture_energy: float
    strength: float

    @property
    def shear_modulus(self):
        return self.young / (2 * (1 + self.poisson))

    @property
    def kolosov(self):
        return (3 - self.poisson) / (1 + self.poisson) if self.is_plane_stress else 3 - 4 * self.poisson

    @property
    def plane_modulus(self):
        return 8 * self.shear_modulus / (1 + self.kolosov)

    @property
    def stiffness(self):
        """Stress from strain, both as xx, yy, xy, with the engineer's shear strain."""
        mu = self.shear_modulus
        lame = mu * (3 - self.kolosov) / (self.kolosov - 1)
        return np.array([[lame + 2 * mu, lame, 0], [lame, lame + 2 * mu, 0], [0, 0, mu]])


@dataclass
class Part:
    material: Material = None
    outline: np.ndarray = None
    holes: list = field(default_factory=list)  # (centre, radius)
    crack: np.ndarray = None
    tractions: list = field(default_factory=list)  # (the stretch's two ends, force per area)
    stop: np.ndarray = None  # the lower left and the upper right corner

    @property
    def size(self):
        return np.ptp(self.outline, axis=0).max()


def read_material(keys):
    return Material(float(keys["E"]), float(keys["nu"]), keys.get("plane") == "stress",
                    float(keys.get("thickness", 1)), float(keys["Gc"]), float(keys.get("strength", 0)))


def read_vector(keys, letter):
    return np.array([float(keys.get(letter + axis, 0)) for axis in "xy"])


def read_line(part, keyword, words):
    keys = dict(word.split("=") for word in words if "=" in word)
    numbers = [float(word) for word in words if "=" not in word and word != "circle"]
    points = np.reshape(numbers[:len(numbers) // 2 * 2], (-1, 2))

    if keyword == "material":
        part.material = read_material(keys)
    elif keyword == "rectangle":
        left, bottom, right, top = numbers
        part.outline = np.array([[left, bottom], [right, bottom], [right, top], [left, top]])
    elif keyword == "polygon":
        part.outline = points
    elif keyword == "hole" and words[0] == "circle":
        part.holes.append((points[0], numbers[2]))
    elif keyword == "crack" and part.crack is None:
        part.crack = points
    elif keyword == "traction":
        part.tractions.append((points, read_vector(keys, "t")))
    elif keyword == "force" and len(points) == 2:
        area = np.linalg.norm(points[1] - points[0]) * part.material.thickness
        part.tractions.append((points, read_vector(keys, "f") / area))
    elif keyword == "stop":
        part.stop = points
    elif keyword != "load":
        raise ValueError(f"the references cannot model this line: {keyword} {' '.join(words)}")


def read_part(path):
    part = Part()
    with open(path, encoding="utf-8") as lines:
        for line in lines:
            words = line.split("#")[0].split()
            if words:
                read_line(part, words[0], words[1:])
    return part
