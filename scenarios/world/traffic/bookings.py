"""The boxes booked on a real vessel's voyage, each with its size and weight."""

import numpy as np

from ....policies.stowage.vessel.problem import Container
from ...schema.box_mix import MOST_T, TARE_20FT_T, TARE_40FT_T
from ..streams import Streams
from .rotations import Rotation


def booked_boxes(rotation: Rotation, voyage: int, streams: Streams) -> list[list[Container]]:
    """For each stop, in the order in which they were booked."""
    mix, booked = rotation.service.mix, []
    for stop, counts in enumerate(rotation.bookings(voyage, streams)):
        luck = streams.generator("services", rotation.name, "mix", str(voyage), str(stop))
        turn, size, high, use, weight = luck.random((counts.sum(), 5)).T
        rides = np.repeat(np.arange(len(counts)), counts)[np.argsort(turn)]
        length_ft = np.select([size < mix.share_20ft, size < mix.share_20ft + mix.share_45ft], [20, 45], 40)
        is_short, is_empty = length_ft == 20, use >= 1 - mix.empties
        is_high = (length_ft == 45) | (~is_short & (high < mix.high_cubes))
        is_reefer = (use < mix.reefers) & (length_ft != 45)
        laden_t = np.where(is_short, mix.weight_20ft_t.quantile(weight), mix.weight_40ft_t.quantile(weight))
        weight_t = np.clip(laden_t * ~is_empty, np.where(is_short, TARE_20FT_T, TARE_40FT_T), MOST_T).round(1)
        columns = (column.tolist() for column in (length_ft, weight_t, rides, is_high, is_reefer, is_empty))
        port = rotation.service.rotation[stop]
        booked.append(
            [
                Container(feet, tonnes, ride, tall, cold, None, f"{voyage + 1}-{stop + 1}-{at}", "", port, empty)
                for at, (feet, tonnes, ride, tall, cold, empty) in enumerate(zip(*columns, strict=True), start=1)
            ]
        )
    return booked
