"""The benchmark. Usage: bench.py BUILD_DIRECTORY DATA_DIRECTORY [SECTION]...

It uses the reference districts and coasts if DATA_DIRECTORY has them, and generated shapes if not.
"""

import functools
import math
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import inputs
import releases
from timing import compare, cpu_seconds, megabytes, output_of, show, show_ratio

HERE = Path(__file__).resolve().parent
MILLION = 1_000_000


def make_inputs(data: Path) -> None:
    if (data / "districts.tsv").exists():
        for name in ("districts", "coasts"):
            shutil.copy(data / f"{name}.tsv", name)
        for name, path in {"tracts": "people/tracts.csv", "gallery": "plans/gallery.tsv", "spots": "plans/gallery.xy"}.items():
            shutil.copy(data / path, name)
        for path in [*data.glob("units/[pmd]*"), data / "hard.tsv", data / "paths/spiky.wkt", data / "paths/seas.tsv"]:
            shutil.copy(path, path.name)
    else:
        print("No reference data: generated shapes of like sizes stand in under the same names.\n")
        output_of("for i in {1..441}; do poly-generate coast 1260 --seed $i --wkt; done >districts")
        for name, size in {"americas": 30000, "australia": 9452, "britain": 3697}.items():
            output_of(f"poly-generate coast {size} --wkt | sed 's/^[^\t]*/{name}/' >>coasts")
        output_of("poly-generate columns 300 >gallery; poly-generate points 4332 gallery >spots")
        output_of("{ echo x y population; poly-generate coast 1260 | poly-generate points 170 | sed 's/$/ 7/'; } >tracts")
        output_of("poly-generate spikes 1800 >spiky.wkt")
        for name, size in {"indonesia": 1000, "ocean": 5000}.items():
            output_of(f"poly-generate columns {size} --wkt | sed 's/^[^\t]*/{name}/' >>seas.tsv")
    for name in ("americas", "australia", "britain", "indonesia", "ocean"):
        output_of(f"cat coasts seas.tsv | grep ^{name} >{name}")


def digits(command: str) -> str:
    """How far a sampler's Beer indices are from the exact ones."""
    exact, rough = (
        [float(line.split()[2]) for line in sorted(output_of(c).splitlines())]
        for c in ("poly-beer districts", command)
    )
    error = statistics.median(abs(r / e - 1) for r, e in zip(rough, exact, strict=True))
    return f"{-math.log10(error):.1f} digits"


def python_with(module: str) -> str:
    """An interpreter that has the module. If there is none, it prints a row that says so."""
    for python in (sys.executable, "/usr/bin/python3"):
        if output_of(f"{python} -c 'import {module}' 2>/dev/null && echo found || true"):
            return python
    print(f"| {module} | not installed | | | |")
    return ""


def measures() -> None:
    sampler = "geos sample 10000 <districts"
    geos, beer = compare(sampler, "poly-beer districts")
    show_ratio(f"`poly-beer` / GEOS sampler ({digits(sampler)}), districts", beer, geos, most=1 / 50)

    few, many = compare("walker --pairs 1 districts", "walker --pairs 50000 districts")
    pairs = int(50000 * (beer - few) / (many - few))
    strong = f"walker --pairs {pairs} districts"
    work = f"`poly-beer` / strong sampler ({pairs:,} pairs, {digits(strong)}), districts"
    show_ratio(work, *compare("poly-beer districts", strong))

    # The status is 1, since some territories have no tracts.
    people = compare("poly-beer --points tracts --weight population --clip districts || [ $? = 1 ]")[0]
    show_ratio("`poly-beer` over the tracts / GEOS sampler, districts", people, geos, most=1 / 20)
    show_ratio("`poly-l2 --straight` / `poly-l2`, districts", *compare("poly-l2 --straight districts", "poly-l2 districts"), most=1)

    threads = compare("poly-beer --jobs 2 americas", "poly-beer --jobs 1 americas", rounds=9)
    show_ratio("`poly-beer` on americas, two jobs / one", *threads, most=1 / 1.8)
    peak = max(megabytes(f"poly-{m} coasts") for m in ("beer", "l1", "l2"))
    show("peak memory of the three measures, coasts", peak, " MB", "", most=100)


def growth() -> None:
    """Inputs on which a careless method takes more time than the job needs."""
    output_of("poly-generate pickets 2000 >small; poly-generate pickets 8000 >large")
    for command in ("poly-beer", "poly-vispairs"):
        costs = compare(f"{command} large", f"{command} small")
        show_ratio(f"`{command}`, pickets of 8000 / 2000 corners", *costs, most=22)
    Path("block").write_text("POLYGON((0 0,3 0,3 2,0 2),(1 1,2 1,2 1.5,1 1.5))\n")
    for command, what, write, most in (
        ("poly-beer", "straight corners", inputs.notch, 15),
        ("poly-l2", "straight corners", inputs.notch, 15),
        ("poly-l2 --corners", "parts", inputs.parts, 15),
        ("poly-vispairs", "straight corners round a hole", inputs.frame, 35),
        ("poly-vispairs block --points", "points along a wall", inputs.street, 35),
    ):
        Path("large").write_text(write(100_000))
        Path("small").write_text(write(10_000))
        label = command.replace(" block", "")
        show_ratio(f"`{label}`, 10⁵ / 10⁴ {what}", *compare(f"{command} large", f"{command} small"), most=most)
    Path("large").write_text(inputs.islands(10_000))
    Path("small").write_text(inputs.islands(1000))
    large, small = compare("poly-l2 large", "poly-l2 small")
    show_ratio("`poly-l2`, 10⁴ / 10³ islands", large, small, most=20)
    show("the same, memory at 10⁴", megabytes("poly-l2 large"), " MB", "", most=1000)


def reading() -> None:
    table, text = inputs.many_rings(100_000)
    Path("table").write_text(table)
    Path("text").write_text(text)
    costs = compare("poly-triangulate table", "poly-triangulate text")
    show_ratio("`poly-triangulate` on 10⁵ rings, as a table / as WKT", *costs, most=3)
    if not shutil.which("ogr2ogr"):
        print("| ogr2ogr | not installed | | | |")
        return
    output_of("{ printf 'id\\tWKT\\n'; grep POLYGON districts; } >map.tsv")
    for name in ("map.shp.zip", "map.gpkg"):
        output_of(f"ogr2ogr -oo KEEP_GEOM_COLUMNS=NO -oo MAX_LINE_SIZE=-1 -nlt MULTIPOLYGON {name} map.tsv")
        costs = compare(f"poly-l1 {name}", f"ogr2ogr -f CSV -lco GEOMETRY=AS_WKT /vsistdout/ {name} | poly-l1")
        show_ratio(f"`poly-l1` on the districts as {name[3:]}, directly / through `ogr2ogr`", *costs, most=1)


def start_up() -> None:
    Path("square").write_text("POLYGON((0 0,1 0,1 1,0 1,0 0))\n")
    names = "triangulate diagonals trapezoids beer l1 l2 vispairs".split()
    cat, *others = compare("cat square", *(f"poly-{n} square" for n in names), rounds=100)
    show_ratio("the slowest filter on a square / `cat`", max(others), cat, most=5)


def triangulation() -> None:
    ours = "poly-triangulate <coasts"
    if shutil.which("cgal"):
        costs = compare(ours, "cgal triangulate <coasts", rounds=9)
        show_ratio("`poly-triangulate` / CGAL's constrained Delaunay, coasts", *costs, most=1 / 3)
    else:
        print("| CGAL's constrained Delaunay | not installed | | | |")
    if python := python_with("mapbox_earcut"):
        earcut = min(float(output_of(f"{python} '{HERE}/earcut.py' <coasts")) for _ in range(3))
        show_ratio("`poly-triangulate` / earcut's calls alone, coasts", compare(ours, rounds=9)[0], earcut)


def diagonals() -> None:
    """The targets for growth are that of n² log n."""
    for name in ("britain", "australia") if shutil.which("cgal") else ():
        costs = compare(f"poly-diagonals <{name} >diagonals", f"cgal visibility <{name}")
        show_ratio(f"`poly-diagonals` to a file / CGAL's triangular expansion, {name}", *costs, most=1 / 10)
    for family, size in (("spikes", 10000), ("pickets", 600)):
        output_of(f"poly-generate {family} {size} >small; poly-generate {family} {10 * size} >large")
        allowed = 100 * math.log(10 * size) / math.log(size)
        for work in ("poly-diagonals {}", "poly-diagonals {} | poly-trapezoids"):
            label = work.replace(" {}", "").replace("|", "\\|")
            costs = compare(work.format("large"), work.format("small"))
            show_ratio(f"`{label}`, {family} of {10 * size} / {size} corners", *costs, most=allowed)


def large_shapes() -> None:
    output_of(f"poly-generate coast {MILLION} >large; poly-generate coast {MILLION // 10} >small")
    large, small = compare("poly-l1 large", "poly-l1 small", rounds=5)
    show_ratio("`poly-l1`, 10⁶ / 10⁵ corners", large, small, most=13)
    large, small = megabytes("poly-l1 large"), megabytes("poly-l1 small")
    show("the same, memory", large / small, "×", f"{large:.0f} MB / {small:.0f} MB", most=11)
    show_ratio("`poly-l2 --straight`, 10⁶ / 10⁵ corners", *compare("poly-l2 --straight large", "poly-l2 --straight small"), most=15)
    output_of(f"poly-generate round {MILLION} >large; poly-generate round {MILLION // 10} >small")
    for command in ("poly-beer --tolerance 1e-5", "poly-l2 --tolerance 1e-5"):
        large, small = compare(f"{command} large", f"{command} small")
        show_ratio(f"`{command}`, round, 10⁶ / 10⁵ corners", large, small, most=15)
        show("the same, memory at 10⁶", megabytes(f"{command} large"), " MB", "", most=1000)


def visible_pairs() -> None:
    in_pockets = (
        '$1 == "corner" { x[$2] = $3; y[$2] = $4; n = $2 } END { for (i = 1; i < n; i++) '
        'if (y[i] < 0 || y[i] > 1) printf "%.17g %.17g\\n", '
        "(x[i-1] + x[i] + x[i+1]) / 3, (y[i-1] + y[i] + y[i+1]) / 3 }"
    )
    for m in (1000, MILLION // 10, MILLION):
        output_of(f"poly-generate points {m} britain >britain-{m}; poly-generate pockets {m} >room-{m}")
        output_of(f"awk '{in_pockets}' room-{m} >pockets-{m}")
        output_of(f"echo 'POLYGON((0 0,1 0,1 1,0 1))' | poly-generate points {m // 2} >>pockets-{m}")
    large, small, covers, boundary = compare(
        *(f"poly-vispairs --points britain-{m} britain" for m in (MILLION, MILLION // 10)),
        *(f"geos {test} britain-1000 <britain" for test in ("covers", "boundary")),
    )
    show_ratio("`poly-vispairs` in britain, 10⁶ / 10⁵ points", large, small, most=25)
    show_ratio("10⁶ points / GEOS's prepared `covers` on all pairs of 1,000", large, covers, most=1)
    show_ratio("10⁶ points / GEOS's prepared boundary on all pairs of 1,000", large, boundary, most=1)
    show("memory for 10⁶ points", megabytes(f"poly-vispairs --points britain-{MILLION} britain"), " MB", "", most=1000)
    costs = compare(*(f"poly-vispairs --points pockets-{m} room-{m}" for m in (MILLION, MILLION // 10)))
    show_ratio("`poly-vispairs` in pockets, 10⁶ / 10⁵ points and corners", *costs, most=25)
    output_of("poly-generate columns 150 --wkt >columns; poly-generate points 2000 columns >few")
    costs = compare("poly-vispairs --points few columns", "geos boundary few <columns")
    show_ratio("`poly-vispairs` / GEOS's prepared boundary, 2,000 points among 36 columns", *costs)


def weighted_points() -> None:
    if python := python_with("scipy"):
        seconds, mean = map(float, output_of(f"{python} -B '{HERE}/dijkstra.py' gallery spots").split())
        ours = "poly-l2 --each --points spots gallery"
        show_ratio("`poly-l2 --each` / SciPy's Dijkstra, gallery", compare(ours)[0], seconds, most=1 / 50)
        show("their means against each other", abs(float(output_of(ours).splitlines()[-1].split()[2]) / mean - 1), "", "", most=1e-12)
    for name, size in (("large", MILLION), ("small", MILLION // 10)):
        output_of(f"poly-generate points {size} britain | awk '{{ print $0, NR % 97 / 10 }}' >{name}")
    weighted = "--weight 3 --columns x=1,y=2 britain --points"
    for command, most in (("poly-beer", 25), ("poly-l1", 15)):
        costs = compare(f"{command} {weighted} large", f"{command} {weighted} small")
        show_ratio(f"`{command}` in britain, 10⁶ / 10⁵ weighted points", *costs, most=most)
    command = f"poly-l2 {weighted} small"
    show("`poly-l2` in britain, memory for 10⁵ weighted points", megabytes(command), " MB", f"in {compare(command)[0]:.3g} s", most=1000)
    for name, size in (("large", 10_000), ("small", 1000)):
        for suffix, text in zip(("cells", "points"), inputs.cells(size)):
            Path(f"{name}-{suffix}").write_text(text)
    costs = compare(*(f"poly-beer --clip --points {name}-points {name}-cells" for name in ("large", "small")), rounds=5)
    show_ratio("`poly-beer --clip`, 10⁴ / 10³ shapes with ten points each", *costs, most=15)


def dissolve_plans(name: str, units: str, plans: str, key: str) -> None:
    """Both commands write to a file."""
    count = output_of(f"zcat -f {plans} | sed -n 1p").count(",")
    dissolve, beer = compare(f"poly-dissolve --plans {plans} {units} >districts.poly", "poly-beer districts.poly", rounds=2)
    show_ratio(f"`poly-dissolve` / `poly-beer` on its result, {count:,} plans of {name}", dissolve, beer, most=1)
    table = output_of(f"poly-triangulate --id {key} {units} | awk -f '{HERE}/../awk/wkt.awk'")
    Path("plan").write_text(inputs.first_plan(table, output_of(f"zcat -f {plans}")))
    geos = sum(map(float, output_of("geos unite 2 <plan").split()))
    show_ratio("`poly-dissolve` / GEOS's union on one thread, for one of those plans", dissolve / count, geos)


def units() -> None:
    if Path("providence.zip").exists():
        dissolve_plans("providence", "providence.zip", "providence.plans.csv.gz", "GEOID10")
    for name, text in zip(("blocks", "plans"), inputs.blocks(30_000, 200)):
        Path(name).write_text(text)
    dissolve_plans("30,000 generated units", "blocks", "plans", "key")

    output_of("poly-generate columns 300 >hall")
    for what, border, size in (("the south of britain", "britain", 20_000), ("half of a hall with columns", "hall", 5000)):
        corners = [tuple(map(float, line.split()[2:4])) for line in output_of(f"poly-triangulate {border} | grep ^corner").splitlines()]
        middle = statistics.median(y for _, y in corners) + 0.001
        Path("north").write_text(f"POLYGON((-999 {middle},999 {middle},999 999,-999 999))\n")
        output_of(f"poly-dissolve --minus north {border} >south; poly-generate points {size} south >people")
        costs = compare(f"poly-beer --within {border} --points people south", "poly-l2 --points people south")
        show_ratio(f"`poly-beer --within` / `poly-l2`, {size:,} points in {what}", *costs, most=3)


def beside_release(work: str, ours: str, theirs: str = "", *, commit: str = releases.LATEST, most: float = 0, rounds: int = 2) -> None:
    folder = releases.commands_of(commit)
    if not folder:
        print(f"| {work} | commit {commit} cannot be built | | | |")
        return
    new, old = compare(ours, f"env -u LD_LIBRARY_PATH {folder}/{theirs or ours}", rounds=rounds)
    show_ratio(work, new, old, most=most)


def in_release(command: str, commit: str = releases.LATEST) -> str:
    """A pipeline whose commands are all those of a release; or "" if that cannot be built."""
    folder = releases.commands_of(commit)
    return f"unset LD_LIBRARY_PATH; PATH={folder}:$PATH; {command}" if folder else ""


def running_chain(command: str, lines: list[str]) -> tuple[float, float]:
    """The CPU time and the wall time of one step, with the pipeline's start shared among the steps."""
    before, start = os.times(), time.perf_counter()
    with subprocess.Popen(["bash", "-c", command], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as pipeline:
        assert pipeline.stdin and pipeline.stdout
        for line in lines:
            print(line, file=pipeline.stdin, flush=True)
            for _ in range(16):
                pipeline.stdout.readline()
    cpu = sum(os.times()[2:4]) - sum(before[2:4])
    return cpu / len(lines), (time.perf_counter() - start) / len(lines)


def ensembles() -> None:
    """In CPU time. The release gets the plans as a table, since it reads no JSON."""
    if not Path("maryland.zip").exists() or not shutil.which("poly-project") or not in_release("true"):
        print("| ensembles | needs PROJ, the reference data and the git history | | | |")
        return
    lines = output_of("zcat maryland.chain.jsonl.gz | tee chain.jsonl")
    Path("chain.csv").write_text(inputs.chain_as_table(lines, "maryland.zip"))
    project = "poly-project --to EPSG:26985 --id id --fields people maryland.zip"
    stages = [project, "poly-dissolve --distinct --plans chain.jsonl --weight people", "poly-beer --keep", "poly-l2 --csv"]
    old = "poly-dissolve --plans {} --weight people maryland.zip | poly-project | poly-beer --keep | poly-l2 --csv"
    costs = min(cpu_seconds(" | ".join(stages)) for _ in range(2)), cpu_seconds(in_release(old.format("chain.csv")))
    show_ratio("1,000 plans of maryland by people, to a table / the release", *costs, most=1 / 6)
    output_of(" | ".join(f"/usr/bin/time -a -o peaks -f %M {stage} 2>/dev/null" for stage in stages))
    show("the same, memory of the largest stage", max(map(int, Path("peaks").read_text().split())) / 1024, " MB", "", most=200)

    denver = "poly-dissolve --plans denver.plans.csv.gz denver.zip"
    costs = (min(cpu_seconds(command) for _ in range(3)) for command in (denver, in_release(denver)))
    show_ratio("`poly-dissolve` / the release's, 100 plans of denver", *costs, most=1 / 7)
    show("the same, memory", megabytes(denver), " MB", "", most=200)

    output_of(f"cut -d, -f1,2 chain.csv >one.csv; {project} >units.poly")
    anew = min(cpu_seconds(in_release(old.format("one.csv"))) for _ in range(5))
    live = "poly-dissolve --distinct --plans - --weight people units.poly | poly-beer --keep | poly-l2"
    cpu, wall = running_chain(live, lines.splitlines()[:300])
    show_ratio("one step of a running chain / the release, started anew, maryland", cpu, anew, most=1 / 10)
    show("the wait for that step", 1000 * wall, " ms", "")


def geography() -> None:
    if not Path("maryland.zip").exists() or not shutil.which("poly-project"):
        print("| geography | needs PROJ and the reference data | | | |")
        return
    output_of("poly-triangulate providence.zip | grep -v ^triangle >blocks; poly-project blocks >mapped")
    costs = compare("poly-geojson -j1 mapped", "poly-project -j1 blocks")
    show_ratio("`poly-geojson` / `poly-project`, the blocks of providence", *costs, most=3)
    Path("chain.csv").write_text(inputs.chain_as_table(output_of("zcat maryland.chain.jsonl.gz | sed -n 1,100p"), "maryland.zip"))
    for what, option in (("by area", ""), ("with their people", "--weight people")):
        output_of(f"poly-dissolve {option} --plans chain.csv maryland.zip >chain 2>/dev/null")
        beside_release(f"`poly-project` / the release's, 100 plans of maryland {what}", "poly-project -j1 chain", most=0.5, rounds=3)
    Path("town").write_text("SRID=4269;POLYGON((-71.45 41.8,-71.44 41.8,-71.44 41.81))\n")
    show("`poly-project` on a triangle in NAD83", 1000 * compare("poly-project town", rounds=9)[0], " ms", "", most=50)


beside_second = functools.partial(beside_release, commit=releases.SECOND)


def paths() -> None:
    Path("trips").write_text("".join(f"{2 * i},{2 * i + 1}\n" for i in range(10_000)))
    for sea in ("indonesia", "ocean"):
        output_of(f"poly-generate points 20000 {sea} >ends; head -n 1000 ends >few")
        work = f"10,000 trips in {sea} / the second release's `--pairs` on 1,000 points, one thread"
        beside_second(work, f"poly-path -j1 --points ends --trips trips {sea}", f"poly-l2 -j1 --pairs --points few {sea}", most=1)
    source = output_of("head -n 1 few").strip().replace(" ", ",")
    beside_second("one source in ocean / the second release's `poly-beer`", f"poly-l2 --source={source} ocean", "poly-beer ocean", most=1)

    output_of("poly-generate points 12 indonesia >few")
    Path("track").write_text(inputs.track(output_of("poly-path --points few indonesia"), 5000))
    given = "--points track --snap 1 indonesia"
    beside_second("a track of 5,000 short steps / the second release's `--pairs`, indonesia", f"poly-path {given}", f"poly-l2 --pairs {given}", most=1 / 20)

    output_of("head -n 3 spots >exits")
    step = 0.1 * math.sqrt(float(output_of("poly-l1 --grid 0.1 gallery").split()[3]) / MILLION)
    large, small = (f"poly-l2 --sources exits --grid {step * k} --each gallery" for k in (1, math.sqrt(10)))
    show_ratio("`--sources --grid --each`, gallery, 10⁶ / 10⁵ cells", *compare(large, small), most=12)
    show("the same, memory at 10⁶", megabytes(large), " MB", "", most=1000)

    Path("frame").write_text("POLYGON((0 0,3 0,3 3,0 3),(1 1,1 2,2 2,2 1))\n")
    beside_second("a square frame to 1e-9 / the second release to 1e-5", "poly-l2 --tolerance 1e-9 frame", "poly-l2 --tolerance 1e-5 frame", most=2)
    beside_second("`poly-l2 --tolerance 1e-5` / the second release's, gallery", "poly-l2 --tolerance 1e-5 gallery", most=1 / 4, rounds=1)


def crowded_maps() -> None:
    for corners in (360, 3600):
        Path(f"hall{corners}").write_text(inputs.hall_with_round_columns(corners))
    large, small = (f"poly-l2 -j1 --source 0,6 hall{corners}" for corners in (3600, 360))
    costs = compare(large, small, "poly-beer -j1 hall3600", "poly-l2 -j1 --source 0,6 --source 30,2 hall3600")
    show_ratio("one source / `poly-beer`, a hall with eight columns of 3,600 corners", costs[0], costs[2], most=5)
    show_ratio("the same source, 3,600 / 360 corners in a column", costs[0], costs[1], most=100)
    show("the same, memory", megabytes(large) / megabytes(small), "×", "", most=100)
    show_ratio("two sources / `poly-beer`, the same hall", costs[3], costs[2], most=5)
    Path("field").write_text("POLYGON((0 0,100 0,100 100,0 100))\n")
    output_of("poly-generate points 40000 field >many; head -n 4000 many >few")
    show_ratio("40,000 / 4,000 sources in an open room", *compare("poly-l2 -j1 --sources many field", "poly-l2 -j1 --sources few field"), most=15)


def busy_machine() -> None:
    """The default jobs against one, while another process keeps one of the two cores busy."""
    Path("cells").write_text("id,wkt\n" + "".join(
        f'u{k},"POLYGON(({x} {y},{x + 1} {y},{x + 1} {y + 1},{x} {y + 1}))"\n' for k in range(100) for x, y in [divmod(k, 10)]))
    Path("cuts").write_text("".join(f'{{"assignment":{[(k + plan) % 100 // 25 for k in range(100)]}}}\n' for plan in range(3000)))
    dissolve = "poly-dissolve {0} --id id --plans cuts cells"
    works = {
        "`poly-dissolve` on 3,000 small plans": dissolve,
        "a pipeline of four filters on those": dissolve + " | poly-beer {0} --keep | poly-l1 {0} --keep | poly-l2 {0}",
        "`poly-beer` on the districts": "poly-beer {0} districts",
        "`poly-l2` around the holes of gallery": "poly-l2 {0} --tolerance 1e-4 gallery",
    }
    with subprocess.Popen(["sh", "-c", "while :; do :; done"]) as busy:
        try:
            for work, command in works.items():
                show_ratio(f"beside a busy process, default jobs / one: {work}", *compare(command.format(""), command.format("-j1")), most=1.2)
        finally:
            busy.kill()


def extremes() -> None:
    for name in ("districts", "coasts"):
        show_ratio(f"`poly-longest --holes=fill` / `poly-beer`, {name}", *compare(f"poly-longest --holes=fill {name}", f"poly-beer {name}"), most=2)
    output_of("poly-generate round 100000 >small; poly-generate round 1000000 >large")
    show_ratio("`poly-longest`, round, 10⁶ / 10⁵ corners", *compare("poly-longest large", "poly-longest small"), most=15)
    show("the same, memory at 10⁶", megabytes("poly-longest large"), " MB", "")
    source = output_of("poly-generate points 1 indonesia").strip().replace(" ", ",")
    show_ratio("`poly-longest` / `poly-l2` from one source, indonesia", *compare("poly-longest indonesia", f"poly-l2 --source={source} indonesia", rounds=5), most=50)
    show_ratio("`poly-longest --chord` / `poly-diagonals`, districts", *compare("poly-longest --chord districts", "poly-diagonals districts"), most=1)
    if shutil.which("cgal"):
        output_of("poly-generate points 10000 britain >eyes")
        costs = compare("poly-isovist --points eyes britain", "cgal isovists eyes <britain", rounds=2)
        show_ratio("`poly-isovist` / CGAL's triangular expansion, 10,000 points in britain", *costs, most=1)


def mean_distance() -> None:
    """In CPU time."""
    if not in_release("true"):
        print("| mean_distance | needs the git history | | | |")
        return

    def costs(name: str, rounds: int) -> list[float]:
        command = f"poly-l2 --holes=fill {name}"
        runs = [(cpu_seconds(command), cpu_seconds(in_release(command))) for _ in range(rounds)]
        return [min(times) for times in zip(*runs)]

    for name, gain in (("districts", 2), ("coasts", 2.5)):
        show_ratio(f"`poly-l2 --holes=fill` / the release's, {name}", *costs(name, 5), most=1 / gain)
    for family in output_of("poly-generate --list").split():
        output_of(f"for size in 60 150 300 3000; do for seed in 1 2 3; do poly-generate {family} $size --seed $seed 2>/dev/null || true; done; done >shapes")
        show_ratio(f"`poly-l2 --holes=fill` / the release's, {family} of 60 to 3,000 corners", *costs("shapes", 5), most=1.2)
    if Path("hard.tsv").exists():
        show_ratio("`poly-l2 --holes=fill` / the release's, hard", *costs("hard.tsv", 15), most=1.2)


def against_releases() -> None:
    output_of("poly-generate spikes 2700 >spikes")
    for command, gain in (
        ("poly-l2 --straight districts", 5),
        ("poly-l2 --straight spikes", 5),
        ("poly-l2 seas.tsv", 3),
    ):
        beside_second(f"`{command}` / the second release", command, most=1 / gain)
    for family, size in (("star", 2000), ("star", 8000), ("pockets", 10000), ("pickets", 2000)):
        output_of(f"poly-generate {family} {size} >shape")
        beside_second(f"`poly-beer` / the second release's, {family} of {size} corners", "poly-beer -j1 shape", most=1, rounds=5)
    command = "poly-l2 --tolerance 1e-2 spiky.wkt"
    beside_release(f"`{command}` / the first release", command, commit=releases.FIRST, most=1, rounds=5)
    output_of("poly-generate spikes 27000 >more-spikes; poly-generate spikes 1500 >fewer-spikes")
    costs = compare("poly-l2 --straight fewer-spikes", "poly-l2 --straight spikes")
    show_ratio("`poly-l2 --straight`, 1,500 / 2,700 spikes", *costs, most=1)
    costs = compare(*(f"poly-l2 --straight --tolerance 1e-4 {name}" for name in ("more-spikes", "spikes")))
    show_ratio("`poly-l2 --straight --tolerance 1e-4`, 27,000 / 2,700 spikes", *costs, most=15)


def shards() -> None:
    commands = [f"poly-beer --jobs 1 --shard {i}/8 americas" for i in range(1, 9)]
    seconds = compare(*commands)
    detail = f"{max(seconds):.3g} s / {statistics.mean(seconds):.3g} s"
    show("slowest / mean of eight shards, americas", max(seconds) / statistics.mean(seconds), "×", detail, most=1.5)
    merged = float(output_of(f"({'; '.join(commands)}) | poly-beer").split()[2])
    single = float(output_of("poly-beer americas").split()[2])
    show("their sum against the single run", abs(merged / single - 1), "", "", most=1e-13)


def kernels() -> None:
    print("\nOn one thread, on the districts without holes:\n")
    for line in output_of("kernels districts").splitlines():
        print(f"- {line}")


SECTIONS: list[Callable[[], None]] = [
    measures, growth, reading, start_up, triangulation, diagonals, large_shapes, visible_pairs,
    weighted_points, units, ensembles, geography, paths, crowded_maps, busy_machine, extremes, mean_distance,
    against_releases, shards, kernels,
]


def main() -> None:
    names = [section.__name__ for section in SECTIONS]
    if len(sys.argv) < 3 or not set(sys.argv[3:]) <= set(names):
        sys.exit(f"{__doc__}Sections: {' '.join(names)}")
    build, data = (Path(argument).resolve() for argument in sys.argv[1:3])
    # The programs themselves are in .libs: libtool's wrapper scripts would add to every time.
    folders = [str(build / folder) for folder in ("cmd/.libs", "contrib/.libs", "cmd", "contrib", "contrib/bench")]
    os.environ["LD_LIBRARY_PATH"] = str(build / "lib/.libs")
    os.environ.update(PATH=os.pathsep.join([*folders, os.environ["PATH"]]), LC_ALL="C")
    releases.FOLDER = build / "releases"
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        make_inputs(data)
        print("| work | measured | from | target | |\n|---|---|---|---|---|")
        for section in SECTIONS:
            if section.__name__ in (sys.argv[3:] or names):
                section()


if __name__ == "__main__":
    main()
