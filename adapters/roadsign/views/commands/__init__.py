"""gametoolkit roadsign ..."""

import typer

from . import comparing, deploying, solving, studying

app = typer.Typer(help="Alarm rules for smart road signs, labels and markers.")

for _command in (
    solving.solve,
    solving.tradeoff,
    comparing.gap,
    comparing.sweep,
    comparing.atlas,
    studying.classes,
    studying.assumptions,
    studying.graph,
    studying.tables,
    studying.export,
    studying.lab,
    deploying.scan,
    deploying.audit,
    deploying.simulate,
    deploying.inspect,
):
    vars(_command)["has_details"] = True  # which gives the command its --verbose
    app.command()(_command)
