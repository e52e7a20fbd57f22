"""The `scenarios:` part of a stock file. The comments become docs/reference/stock-file.md."""

from collections import Counter
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_serializer, model_validator

from lrpexpert.common.text import listing
from lrpexpert.common.yamlfile import Schema
from lrpexpert.stock.ranges import Amount, Positive, Years

MOST_OPTIONS = 20
MOST_REPLICATES = 10_000


def _quotient(given: Any) -> Any:
    """Councils write two thirds as 2/3."""
    if not isinstance(given, str) or "/" not in given:
        return given
    top, _, bottom = given.partition("/")
    try:
        return float(top) / float(bottom)
    except (ValueError, ZeroDivisionError):
        raise ValueError(f"'{given}' is not a fraction. Write it as 2/3 or 0.667.") from None


Recruitment = Literal["residuals", "parametric", "resampled", "recent", "per_spawner"]
WITHOUT_A_CURVE = ("resampled", "recent", "per_spawner")
Multiple = Annotated[float, Field(ge=0, le=10), BeforeValidator(_quotient)]


class Harvest(Schema):
    """One way to fish: a constant catch, or a target F that a rule may lower."""

    name: Annotated[str, Field(min_length=1, max_length=80)] | None = None  # its label
    catch: Amount | None = None  # a constant catch. Give one of this, `f` and `f_lim_fraction`
    f: Amount | None = None  # the target F, in the measure of the model
    f_lim_fraction: Multiple | None = None  # the target F as a share of F_lim, such as 0.85 or 2/3
    rule: Literal["constant", "ramp", "leaf"] = "constant"  # a ramp is straight from B_lim to B_trigger
    edge: Literal["lower", "middle", "upper"] | None = None  # of the 2024 leaf; by default the upper
    b_trigger: Positive | None = None  # by default the setting, or the rule set's point, or a share of Bmsy
    # The most that the catch may change in a year, as a share. Not below B_trigger, or after a closure.
    catch_change: Annotated[float, Field(gt=0, le=1)] | None = None

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        given = [f"'{key}'" for key in ("catch", "f", "f_lim_fraction") if getattr(self, key) is not None]
        if len(given) != 1:
            fault = f"it has {listing(given)}" if given else "it does not say how hard to fish"
            raise ValueError(f"{fault}. Give one of 'catch', 'f' and 'f_lim_fraction'.")
        if self.catch is not None and self.rule != "constant":
            raise ValueError(f"a {self.rule} lowers a target F. Give 'f' or 'f_lim_fraction' in place of 'catch'.")
        if self.edge and self.rule != "leaf":
            raise ValueError("only the leaf has an 'edge'. Add 'rule: leaf', or remove it.")
        if self.b_trigger and self.rule == "constant":
            raise ValueError("a constant rule has no 'b_trigger'. Add 'rule: ramp' or 'rule: leaf', or remove it.")
        return self


class Trial(Harvest):
    """A way to fish, and what goes wrong that the assessment does not know of."""

    misreporting: Multiple = 0.0  # unreported landings, as a share of those reported
    discards: Multiple = 0.0  # unrecorded dead discards, as a share of all landings, and of the same ages
    # The share by which recruitment falls, or r in a production model.
    recruitment_fall: Annotated[float, Field(ge=0, lt=1), BeforeValidator(_quotient)] = 0.0
    # The share by which the stock is overestimated, or survey catchability rises.
    assessment_bias: Annotated[float, Field(gt=-1, le=10)] = 0.0


def _told_apart(options: tuple[Harvest, ...]) -> None:
    if len(options) > MOST_OPTIONS:
        raise ValueError(f"there are {len(options)} options. Keep {MOST_OPTIONS} at most.")
    for name, count in Counter(option.name for option in options).items():
        if name and count > 1:
            raise ValueError(f"{count} options are named '{name}'. Give each a name of its own.")


class Projection(Schema):
    years: int = Field(default=10, ge=2, le=100)  # the years to project
    replicates: Annotated[int, Field(ge=10, le=MOST_REPLICATES)] | None = None  # by default one for each draw
    first_catches: tuple[Amount, ...] = ()  # catches that are already set for the first years
    rebuild_to: Positive | None = None  # by default Bmsy, where the model has one
    options: tuple[Harvest, ...] = ()  # the ways to fish; 20 at most
    # Constant catches to try beside those options, or beside the default ones. A meeting's `catch` adds to them.
    more_catches: tuple[Amount, ...] = ()

    @model_serializer(mode="wrap")
    def _dump(self, dump: Any) -> dict[str, Any]:
        """A stock with no `more_catches` has the same data in the records of every release."""
        return {key: value for key, value in dump(self).items() if value or key != "more_catches"}

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        _told_apart(self.options)
        if len(self.more_catches) > MOST_OPTIONS:
            raise ValueError(f"'more_catches' has {len(self.more_catches)} catches. Keep {MOST_OPTIONS} at most.")
        if len(self.first_catches) >= self.years:
            raise ValueError("'first_catches' fills every year, so no option would apply. Raise 'years'.")
        return self


class RiskPlan(Schema):
    years: int = Field(default=200, ge=40, le=1000)  # the last quarter of them is counted
    replicates: int = Field(default=1000, ge=10, le=5000)  # simulated stocks
    probabilities: tuple[Annotated[float, Field(ge=0.001, le=0.95)], ...] = ()  # beside 0.05, 0.1, 0.5 and b_risk


class ClosedLoop(Schema):
    years: int = Field(default=25, ge=2, le=100)  # the years to simulate
    replicates: int = Field(default=200, ge=10, le=2000)  # simulated stocks
    assess_every: int = Field(default=3, ge=1, le=100)  # the years between assessments
    lag: int = Field(default=1, ge=0, le=10)  # whole years between the last data and the first catch that they set
    options: tuple[Trial, ...] = ()  # the ways to fish; 20 at most

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        _told_apart(self.options)
        return self


class Scenarios(Schema):
    """What `project`, `risk` and `simulate` run."""

    model: Literal["age_structured", "production", "index"] | None = None  # by default it follows the limits
    b_lim: Positive | None = None  # an SSB to test in place of the rules' value
    recruitment: Recruitment | None = None  # by default `residuals`; or `recent`, for an adopted B_lim and no curve
    recruitment_years: Years | None = None  # the year classes to draw on, where no curve is followed
    autocorrelation: Annotated[float, Field(ge=-0.95, le=0.95)] | None = None  # of recruitment; by default `estimate`
    noise: bool = True  # with no, the best fit is run with nothing random
    project: Projection = Field(default_factory=Projection)  # for that command
    risk: RiskPlan = Field(default_factory=RiskPlan)  # for that command
    simulate: ClosedLoop = Field(default_factory=ClosedLoop)  # for that command

    @model_validator(mode="after")
    def _years_are_used(self) -> Self:
        if self.recruitment_years and self.recruitment not in WITHOUT_A_CURVE:
            raise ValueError(
                "'recruitment_years' chooses the year classes to draw on in place of a curve. "
                "Add 'recruitment: recent' or 'recruitment: per_spawner'."
            )
        return self

    def projecting(self, **changes: Any) -> Self:
        """With these keys changed under `project`."""
        return self.model_copy(update={"project": self.project.model_copy(update=changes)})

    @field_validator("autocorrelation", mode="before")
    @classmethod
    def _estimated(cls, given: Any) -> Any:
        return None if given == "estimate" else given
