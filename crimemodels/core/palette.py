"""The book's colours, from Okabe and Ito's set for colour-blind readers."""

BLUE, ORANGE, GREEN, PINK = "#0072B2", "#E69F00", "#009E73", "#CC79A7"
SKY, RED, GREY, SLATE = "#56B4E9", "#D55E00", "#999999", "#666F7A"

CHANNEL_COLOURS = {
    "deterrence": BLUE,
    "incapacitation": ORANGE,
    "recidivism": GREEN,
    "load": PINK,
    "total": SLATE,
}


def channel_colour(channel: str) -> str:
    """The four channels keep their colours throughout; a model's own channels share one."""
    return CHANNEL_COLOURS.get(channel, SKY)
