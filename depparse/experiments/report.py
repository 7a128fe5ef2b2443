"""A comparison as a table, and as one HTML page with plots."""

from collections.abc import Iterator, Sequence

from depparse.drawing.markup import escape, figure, html_table, page
from depparse.drawing.plots import Series, heat_table, plot
from depparse.evaluation.statistics import SAMPLES
from depparse.experiments.rows import Row
from depparse.transitions.systems import ARC_EAGER

_RELATIONS_SHOWN = 20
_DISTANCES = ("1", "2", "3", "4", "5", "6-9", "10+")


def summary_table(rows: Sequence[Row]) -> tuple[list[str], list[list[object]]]:
    has_curve = any(row["share"] != 1 for row in rows)
    has_systems = any(row["system"] != ARC_EAGER for row in rows)
    header = [*["System"] * has_systems, "Features", "Classifier", *["Data"] * has_curve]
    header += ["Moves", "UAS", "LAS", *["Crossing"] * has_systems]
    header += ["95% interval", "p", "Train s", "Words/s", "MB"]
    lines = []
    for row in rows:
        line = [*[row["system"]] * has_systems, row["features"], row["classifier"]]
        line += [f"{row['share']:.1%}"] * has_curve
        if row["error"]:
            line += [*[None] * (3 + has_systems), "failed", None, None, None, None]
        else:
            p_value = row["p_value"]
            line += [row[name] for name in ("transition_accuracy", "uas", "las")]
            line += [row["crossing_recall"]] * has_systems
            line.append(f"{row['las_low']:.2f}-{row['las_high']:.2f}")
            line.append("best" if p_value is None else f"{p_value:.4f}")
            line += [row["training_seconds"], row["words_per_second"], row["model_bytes"] / 1e6]
        lines.append(line)
    return header, lines


def report(rows: Sequence[Row], data: str = "") -> Iterator[str]:
    """The HTML page. `data` says what the parsers were trained and scored on."""
    return page(_sections(rows, data), "Feature sets and classifiers")


def _sections(rows: Sequence[Row], data: str) -> Iterator[str]:
    yield f"<p>{escape(data)}</p>\n"
    yield html_table(*summary_table(rows))
    yield (
        "<p><small>Moves is the accuracy on the oracle's transitions. The interval is a bootstrap "
        "over sentences, and p a paired randomisation test of LAS against the best row, each from "
        f"{SAMPLES:,} samples.</small></p>\n"
    )
    for row in rows:
        if row["error"]:
            yield f"<p>{escape(_name(row))} failed: {escape(row['error'])}</p>\n"
    scored = [row for row in rows if not row["error"]]
    if not (whole := [row for row in scored if row["share"] == 1]):
        return
    yield '<section class="wrapped">\n'
    speeds = [Series(_name(row), [(max(row["words_per_second"], 1), row["las"])]) for row in whole]
    picture = plot(speeds, "words a second (log scale)", "LAS", logarithmic=True)
    yield figure(picture, "Accuracy against speed")
    distances = [
        Series(
            _name(row),
            [
                (x, row["by_distance"][d]["las"])
                for x, d in enumerate(_DISTANCES)
                if d in row["by_distance"]
            ],
        )
        for row in whole
    ]
    yield figure(plot(distances, "arc length", "LAS", _DISTANCES), "Accuracy by gold arc length")
    if len(scored) > len(whole):
        curves = [
            Series(name, [(100 * row["share"], row["las"]) for row in scored if _name(row) == name])
            for name in map(_name, whole)
        ]
        yield figure(plot(curves, "% of the training data", "LAS"), "Learning curves")
    yield "</section>\n<section><h2>Accuracy by gold relation</h2>\n"
    sizes = {name: group["words"] for name, group in whole[0]["by_relation"].items()}
    relations = sorted(sizes, key=lambda name: -sizes[name])[:_RELATIONS_SHOWN]
    recalls = {_name(row): [row["by_relation"][name]["las"] for name in relations] for row in whole}
    yield figure(heat_table(relations, recalls), "The commonest relations come first")
    yield "</section>\n<section><h2>Confusion of moves</h2>\n"
    yield "<p><small>Percent of the oracle's move (row) that went to each column.</small></p>\n"
    yield '<div class="wrapped">\n'
    for row in whole:
        shares = {
            move: [100 * count / max(sum(chosen.values()), 1) for count in chosen.values()]
            for move, chosen in row["confusion"].items()
        }
        yield figure(heat_table(list(shares), shares), _name(row))
    yield "</div></section>\n"


def _name(row: Row) -> str:
    system = f", {row['system']}" * (row["system"] != ARC_EAGER)
    return f"{row['features']}, {row['classifier']}{system}"
