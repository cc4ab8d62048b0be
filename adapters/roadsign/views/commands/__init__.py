"""gametoolkit roadsign ..."""

import typer

from . import deploying, solving, studying

app = typer.Typer(help="Alarm rules for smart road signs, labels and markers.")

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
    deploying.scan,
    deploying.simulate,
    deploying.inspect,
):
    app.command()(_command)
