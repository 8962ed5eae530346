"""The distributions of a scenario.

Each is drawn through its quantile function. A what-if that changes a distribution then gives every ship
the same luck as before, which keeps paired differences narrow.
"""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Mapping
from numbers import Real
from typing import Annotated, Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import AfterValidator, Field, PlainSerializer, PlainValidator, TypeAdapter, model_validator
from scipy import special

from ...policies.errors import refusal, suggest
from ...policies.notices import term
from .fields import NonNegative, Number, Positive, Section, Whole

Floats = NDArray[np.float64]
_MAX_CV = 10


class Distribution(Section):
    """A quantity that may differ from ship to ship."""

    dist: str

    @abstractmethod
    def quantile(self, share: Floats) -> Floats:
        """The values below which these shares of all draws fall."""

    @property
    def average(self) -> float:
        return float(self.__dict__["mean"])

    @property
    def extent(self) -> tuple[float, float]:
        """The lowest and highest value that can be drawn."""
        return 0.0, math.inf

    @property
    def is_fixed(self) -> bool:
        return self.extent[0] == self.extent[1]

    def __str__(self) -> str:
        keys = self.model_dump(exclude={"dist"}, exclude_none=True)
        return f"{self.dist} ({', '.join(f'{key} {value:,.6g}' for key, value in keys.items())})"


class Constant(Distribution):
    dist: Literal["constant"] = "constant"
    value: Number

    def quantile(self, share: Floats) -> Floats:
        return np.full(len(share), self.value)

    @property
    def average(self) -> float:
        return self.value

    @property
    def extent(self) -> tuple[float, float]:
        return self.value, self.value

    def __str__(self) -> str:
        return f"{self.value:,.6g}"


class Exponential(Distribution):
    mean: Positive

    def quantile(self, share: Floats) -> Floats:
        return -self.mean * np.log1p(-share)


class Erlang(Distribution):
    k: Annotated[Whole, Field(ge=1, le=1_000_000)]
    mean: Positive

    def quantile(self, share: Floats) -> Floats:
        return special.gammaincinv(self.k, share) * (self.mean / self.k)


class _MeanAndSpread(Distribution):
    mean: Positive
    sd: Positive | None = None
    cv: Positive | None = None

    @model_validator(mode="after")
    def _needs_one_spread(self) -> Self:
        if (self.sd is None) == (self.cv is None):
            raise refusal("sd-or-cv")
        if not 1e-6 <= self.variation <= _MAX_CV:
            raise refusal("spread-out-of-range", most=_MAX_CV)
        return self

    @property
    def variation(self) -> float:
        return self.cv or (self.sd or 0.0) / self.mean


class Gamma(_MeanAndSpread):
    """Give the spread as a standard deviation `sd`, or as a coefficient of variation `cv`, which is sd / mean."""

    def quantile(self, share: Floats) -> Floats:
        shape = self.variation**-2
        return special.gammaincinv(shape, share) * (self.mean / shape)


class Lognormal(_MeanAndSpread):
    """Give `sd` or `cv`. The mean and the spread are those of the quantity itself, not of its logarithm."""

    def quantile(self, share: Floats) -> Floats:
        sigma = math.sqrt(math.log1p(self.variation**2))
        return self.mean * np.exp(sigma * special.ndtri(share) - sigma**2 / 2)


class Weibull(Distribution):
    shape: Annotated[Number, Field(ge=0.2)]
    mean: Positive

    def quantile(self, share: Floats) -> Floats:
        return self.mean / math.gamma(1 + 1 / self.shape) * (-np.log1p(-share)) ** (1 / self.shape)


class Normal(Distribution):
    """For a duration, the mean must be at least twice the standard deviation `sd`. Negative draws become 0."""

    mean: Number
    sd: NonNegative

    def quantile(self, share: Floats) -> Floats:
        return self.mean + self.sd * special.ndtri(np.maximum(share, 1e-300))

    @property
    def extent(self) -> tuple[float, float]:
        return (-math.inf, math.inf) if self.sd else (self.mean, self.mean)


class _Bounded(Distribution):
    min: Number
    max: Number

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.min > self.max:
            raise refusal("min-above-max", min=self.min, max=self.max)
        return self

    @property
    def extent(self) -> tuple[float, float]:
        return self.min, self.max


class Uniform(_Bounded):
    def quantile(self, share: Floats) -> Floats:
        return self.min + share * (self.max - self.min)

    @property
    def average(self) -> float:
        return (self.min + self.max) / 2


class Triangular(_Bounded):
    mode: Number

    @model_validator(mode="after")
    def _mode_inside(self) -> Self:
        if not self.min <= self.mode <= self.max:
            raise refusal("mode-out-of-range", mode=self.mode)
        return self

    def quantile(self, share: Floats) -> Floats:
        width, rise, fall = self.max - self.min, self.mode - self.min, self.max - self.mode
        rising = self.min + np.sqrt(share * width * rise)
        return np.where(share * width < rise, rising, self.max - np.sqrt((1 - share) * width * fall))

    @property
    def average(self) -> float:
        return (self.min + self.mode + self.max) / 3


class Empirical(Distribution):
    """Draws one of the listed values. They are equally likely, unless you give weights."""

    values: Annotated[list[Number], Field(min_length=1)]
    weights: list[NonNegative] | None = None

    @model_validator(mode="after")
    def _weights_match(self) -> Self:
        if self.weights is not None and (len(self.weights) != len(self.values) or not any(self.weights)):
            raise refusal("weights-do-not-match", count=len(self.values))
        return self

    def quantile(self, share: Floats) -> Floats:
        order = np.argsort(self.values)
        reach = np.cumsum(np.array(self.weights or [1.0] * len(order))[order])
        return np.array(self.values)[order][np.searchsorted(reach[:-1] / reach[-1], share, side="right")]

    @property
    def average(self) -> float:
        return float(np.average(self.values, weights=self.weights))

    @property
    def extent(self) -> tuple[float, float]:
        return min(self.values), max(self.values)

    def __str__(self) -> str:
        return str(term("empirical-distribution", count=len(self.values), mean=self.average))


DISTRIBUTIONS: dict[str, type[Distribution]] = {
    kind.__name__.lower(): kind
    for kind in (Constant, Exponential, Erlang, Gamma, Lognormal, Weibull, Normal, Uniform, Triangular, Empirical)
}
_NUMBER: TypeAdapter[float] = TypeAdapter(Number)


def _parse(given: Any) -> Distribution:
    if isinstance(given, Distribution):
        return given
    if isinstance(given, Real) and not isinstance(given, bool):
        return Constant(value=_NUMBER.validate_python(given))
    if not isinstance(given, Mapping) or "dist" not in given:
        raise refusal("invalid-key-value", need=term("needs-distribution"), given=f"{given!r:.60}")
    name = str(given["dist"]).strip().lower()
    if name not in DISTRIBUTIONS:
        raise refusal("unknown-distribution", name=str(given["dist"]), hint=suggest(name, DISTRIBUTIONS))
    return DISTRIBUTIONS[name].model_validate({**given, "dist": name})


def _dump(value: Distribution) -> Any:
    return value.value if isinstance(value, Constant) else value.model_dump(exclude_none=True)


def _never_negative(value: Distribution) -> Distribution:
    if isinstance(value, Normal):
        # Its few negative draws become zero. From two sd up, that moves the mean by under 0.5%.
        if value.mean < 2 * value.sd:
            raise refusal("normal-often-negative")
    elif value.extent[0] < 0:
        raise refusal("distribution-goes-negative", lowest=value.extent[0])
    return value


def _bounded(value: Distribution) -> Distribution:
    if math.isinf(value.extent[1]):
        raise refusal("size-without-largest")
    return value


def _away_from_zero(value: Distribution) -> Distribution:
    if value.extent[0] <= 0:
        raise refusal("rate-reaches-zero")
    return value


Signed = Annotated[Distribution, PlainValidator(_parse), PlainSerializer(_dump)]
Amount = Annotated[Signed, AfterValidator(_never_negative)]
Size = Annotated[Amount, AfterValidator(_bounded)]
Rate = Annotated[Signed, AfterValidator(_away_from_zero)]
ZERO = Constant(value=0)
