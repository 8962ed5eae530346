import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..policies import plain_data
from .options import Json
from .terminal import announce, print_json, say, warn


def explain(
    study: Annotated[Path, Argument(metavar="DIR", help="A study's folder.")],
    call: Annotated[int | None, Option(metavar="N", help="Its number. By default, the longest wait.")] = None,
    replication: Annotated[int | None, Option(metavar="N", help="The first is 0.")] = None,
    case: Annotated[str | None, Option(metavar="C", help="One of the study's cases.")] = None,
    policy: Annotated[str | None, Option(metavar="P", help="The label of one of its berth policies.")] = None,
    stowage: Annotated[str | None, Option(metavar="P", help="The label of one of its stowage policies.")] = None,
    as_json: Json = False,
) -> None:
    """Tell why one ship waited. It runs one replication again, with any code that the folder holds."""
    from ..reports.study.call_story import story_lines
    from ..sim.studies.rerun import SavedStudy
    from ..sim.studies.stories.story import story_of

    with redirect_stdout(sys.stderr):
        saved = SavedStudy(study, announce)
        story = story_of(saved, call, case=case, policy=policy, stowage=stowage, replication=replication)
    if as_json:
        print_json(plain_data.as_json(story) | plain_data.notices_as_json(story.notices))
    else:
        for at, line in enumerate(story_lines(story)):
            say(line, None if at else "bold")
    warn(story.notices)
