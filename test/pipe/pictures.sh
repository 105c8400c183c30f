#!/bin/sh
# What the pictures and the series for ParaView show, as other programs read them.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

needs 'Pillow or meshio' /usr/bin/python3 -c 'import PIL, meshio' || exit 0

# shows TEXT CODE: runs Python with the helpers of pictures.py.
shows() { holds "$1" env PYTHONPATH="$ROOT/test/pipe" /usr/bin/python3 -B -c "from pictures import *; $2"; }

# Five steps, in which the crack grows from x = 0.02 and the load rises.
small_case | sed 's/^crack.*/crack 0 0.025 0.02 0.025/' >plate.case
for step in 1 2 3 4 5; do
    {
        nodes-cat plate.case | sed '$d'
        printf '# table cracks\ncrack,x,y\n0,0,0.025\n0,0.02,0.025\n0,%s,0.025\n# end\n' "$(calc "0.02 + 0.004 * $step")"
    } | pum-solve -q -l $step -o step$step.gz
done

nodes-plot -c s1 -o crack.png step5.gz
shows 'the growth is red, from the end of the initial crack to the tip' '
image = load("crack.png"); body, grown = extent(coloured(image)[:, :900]), extent(red(image)[:680])
assert abs(share(grown.left, body) - 1 / 3) < 0.01 and abs(share(grown.right, body) - 2 / 3) < 0.01
assert (image[grown.middle, body.left + 5:grown.left - 5] < 60).all()'
shows 'the singular tip leaves the rest of the body its colours' '
image = load("crack.png")[:, :900]; lightness = image[coloured(image)].sum(axis=1)
assert numpy.percentile(lightness, 90) - numpy.percentile(lightness, 10) > 80'

nodes-plot -c s1 -r 0,5e7 -w 720 --frames 3 -o growth.png step?.gz
nodes-plot -c s1 -r 0,5e7 -w 720 -o middle.png step3.gz
shows 'an animation is thinned evenly, and its still is the last step' '
still, *frames = animation("growth.png"); tips = [extent(red(frame)[:450]).right for frame in frames]
assert len(frames) == 3 and tips[0] < tips[1] < tips[2] and (still == frames[2]).all()
assert (frames[1] == load("middle.png")).all()'
refuses 'curves are not animated' 'only fields' nodes-plot -t response step1.gz step2.gz

# with_zone HORIZON: the last step, with a band of weakened bonds that is one horizon wide and
# reaches four ahead of the tip. Their opening falls from 40 behind the tip to 0 at the front.
with_zone() {
    nodes-cat -f text step5.gz | sed '$d'
    awk -v horizon="$1" 'BEGIN {
        print "# table weakened\nx0,y0,x1,y1,horizon,yield,decay,reached0,reached1,opening,energy"
        for (i = -16; i <= 32; i++) for (j = -4; j <= 4; j++) {
            x = 0.04 + i * horizon / 8; y = 0.025 + j * horizon / 8
            printf "%.9g,%.9g,%.9g,%.9g,%g,1,1,0,0,%g,0\n", x, y - horizon / 4, x, y + horizon / 4, horizon, i < 0 ? 40 : (32 - i) / 8
        }
        print "# end"
    }'
}
with_zone 0.003 >wide.txt
with_zone 1e-6 >tiny.txt

nodes-plot -c s1 -o wide.png wide.txt
shows 'damage lies where its bonds are, beneath the crack, and deepens with their opening' '
plain, image = load("crack.png")[:660], load("wide.png")[:660]; body, zone = extent(coloured(plain)[:, :900]), extent(pink(image))
assert not pink(plain).any() and red(image)[red(plain)].mean() > 0.9
assert abs(share(zone.left, body) - 34 / 60) < 0.015 and abs(share(zone.right, body) - 52 / 60) < 0.015
assert 3 < (zone.bottom - zone.top) / (body.right - body.left) * 60 < 4.5
greens = [image[zone.middle - 12, column, 1] for column in (zone.left + 20, zone.right - 50, zone.right - 12)]
assert greens[0] + 20 < greens[1] < greens[2] - 20, greens'
shows 'it has a key' 'assert pink(load("wide.png")[-30:]).any() and not pink(load("crack.png")[-30:]).any()'
nodes-plot -c s1 -o tiny.png tiny.txt
shows 'a zone smaller than a pixel is seen' 'assert 40 < pink(load("tiny.png")[:660]).sum() < 400'
nodes-plot -c s1 -o arrives.png step1.gz wide.txt
shows 'an animation shows it from the step that has it' '
_, before, after = animation("arrives.png")
assert not pink(before[:660]).any() and pink(after[:660]).any()'

nodes-plot --damage -o damage.png wide.txt
shows '--damage has no field, and is zoomed to the growth and the zone' '
image = load("damage.png")[:-60]; grown, zone = extent(red(image)), extent(pink(image))
assert 500 < zone.right - grown.left < 750 and abs((grown.right - grown.left) / (zone.right - grown.left) - 20 / 32) < 0.02
assert coloured(image).sum() < 1.2 * (pink(image) | red(image)).sum()'
refuses '--damage takes no column' 'draws no field' nodes-plot --damage -c s1 wide.txt
sed 's/,opening,/,gap,/' wide.txt >unnamed.txt
refuses 'a table of weakened bonds needs their opening' 'opening' nodes-plot -o unnamed.png unnamed.txt

printf 'load,displacement,force\n0.8,4,8\n1,5,10\n0.3,10,3\n' >static.csv
printf 'load,displacement,force,time\n0.8,4,8,1\n1,5,10,2\n0.3,10,3,8\n' >dynamic.csv
for pair in static:0.5 dynamic:0.25; do
    nodes-plot --load-curve -o curve.png "${pair%:*}.csv"
    shows "a ${pair%:*} load curve starts at the origin, and marks its peak" "
image = load('curve.png'); curve, mark = extent(blue(image)), extent(orange(image))
assert abs(share(mark.centre, curve) - ${pair#*:}) < 0.01 and abs(mark.middle - curve.top) < 12
assert blue(image)[curve.bottom - 3:curve.bottom + 1, curve.left:curve.left + 4].any()"
done

for box in '150 2' '2 150'; do
    printf 'material E=1e9 nu=0.3\nrectangle 0 0 %s\nfix 0 0 2 0 ux=0 uy=0\nbody 0 0 150 150 by=1\n' "$box" | pum-solve -q -o slender.gz
    nodes-plot -o stretched.png slender.gz && nodes-plot --true-scale -o true.png slender.gz
    shows "a strip of $box is drawn ten times as thick, unless the scale is to be true" '
area = [body_area(load(name)) for name in ("stretched.png", "true.png")]
assert 90 * 700 < area[0] < 100 * 725 and area[1] < 10 * 725, area'
done

nodes-cat --steps --frames 3 -f vtu -o steps.pvd step?.gz
nodes-cat -t field step5.gz >field.csv
shows 'a series has the field and the cracks, as lines, at each step' '
parts = series("steps.pvd"); field, cracks = (mesh for _, _, mesh in parts[-2:])
assert [(time, part) for time, part, _ in parts] == [(t, p) for t in range(3) for p in (0, 1)]
assert list(cracks.cells_dict) == ["line"] and abs(cracks.points[:, 0].max() - 0.04) < 1e-12
table = numpy.genfromtxt("field.csv", delimiter=",", names=True)
assert (field.point_data["syy"] == table["syy"]).all() and (field.points[:, 1] == table["y"]).all()'

mkdir odd
for name in 'caf\0351' 'caf\0350' '\0360\0237\0224\0245' 'c:\ttab' 'a"<b>\nc'; do
    nodes-cat -f vtu -o "odd/$(printf %b "$name").pvd" step1.gz
done
shows 'a series with any name points to files of its own' '
lists = glob.glob("odd/*.pvd")
assert len(lists) == len(glob.glob("odd/*.vtu")) == 5 and all(series(path) for path in lists)'
