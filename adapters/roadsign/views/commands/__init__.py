"""gametoolkit roadsign ..."""

from gametoolkit.kit.options import new_app

from . import deploying, solving, studying

app = new_app("Alarm rules for smart road signs, labels and markers.")

for _command in (
    solving.solve,
    solving.gap,
    solving.tradeoff,
    solving.sweep,
    studying.classes,
    studying.assumptions,
    studying.graph,
    studying.tables,
    studying.export,
    deploying.simulate,
    deploying.inspect,
):
    app.command()(_command)
