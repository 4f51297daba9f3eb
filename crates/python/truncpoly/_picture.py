"""The staircase of an ideal as SVG."""

MOST_WIDTH, MOST_HEIGHT, MOST_CELL = 420, 300, 36
MARGIN_LEFT, MARGIN_TOP, MARGIN_RIGHT, MARGIN_BOTTOM = 64, 44, 96, 28
#: The axes go this far past the cells, so that their names are clear of the labels.
OVERHANG = 24
#: Cells of fewer pixels get no grid.
LEAST_CELL = 6
#: The room that a label is given.
LABEL_WIDTH, LABEL_HEIGHT = 72, 15
INK, FILL = "#1f4e79", "#cfe2f3"


def _monomial(x: int, y: int) -> str:
    powers = [
        name if exponent == 1 else f'{name}<tspan dy="-4" font-size="9">{exponent}</tspan>'
        for name, exponent in (("x", x), ("y", y))
        if exponent
    ]
    # A raised exponent leaves the baseline raised.
    between = '<tspan dy="4">&#8201;</tspan>' if x > 1 else ""
    return between.join(powers) or "1"


def staircase_svg(corners: list[tuple[int, int]], precision: int) -> str:
    """The monomials x^i*y^j outside the ideal are shaded, with i to the right and j up."""
    columns, rows = precision, (corners[0][1] if corners else 0) + 1
    step_x, step_y = min(MOST_CELL, MOST_WIDTH / columns), min(MOST_CELL, MOST_HEIGHT / rows)
    width = MARGIN_LEFT + columns * step_x + MARGIN_RIGHT
    height = MARGIN_TOP + rows * step_y + MARGIN_BOTTOM

    def at(x: float, y: float) -> tuple[float, float]:
        return round(MARGIN_LEFT + x * step_x, 2), round(MARGIN_TOP + (rows - y) * step_y, 2)

    def path(points: list[tuple[int, int]]) -> str:
        return " ".join("{},{}".format(*at(x, y)) for x, y in points)

    def label(x: float, y: float, content: str, anchor: str = "start") -> str:
        return f'<text x="{x:.2f}" y="{y:.2f}" text-anchor="{anchor}">{content}</text>'

    # Left of the first corner the staircase has no top, and is drawn to the edge.
    steps, level, open_columns = [], rows, corners[0][0] if corners else precision
    for x, y in [*corners, (precision, 0)]:
        steps += [(x, level), (x, y)]
        level = y
    lines = []
    if min(step_x, step_y) >= LEAST_CELL:
        lines += [[(i, 0), (i, rows)] for i in range(columns + 1)]
        lines += [[(0, j), (columns, j)] for j in range(rows + 1)]

    left, bottom = at(0, 0)
    right, top = at(columns, rows)
    size = f'width="{width:.0f}" height="{height:.0f}" viewBox="0 0 {width:.0f} {height:.0f}"'
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12">',
        "<title>The staircase of an ideal</title>",
        '<rect width="100%" height="100%" fill="white"/>',
        f'<polygon points="{path([(0, 0), (0, rows), *steps])}" fill="{FILL}"/>',
        *(
            f'<polyline points="{path(line)}" stroke="#888" stroke-opacity="0.3"/>'
            for line in lines
        ),
        f'<polyline points="{path(steps)}" fill="none" stroke="{INK}" stroke-width="1.5"/>',
        f'<polyline points="{path([(0, rows), (0, 0), (columns, 0)])}" fill="none" stroke="black"/>',
        f'<path d="M{left},{top} v-{OVERHANG} M{right},{bottom} h{OVERHANG}" stroke="black"/>',
        label(left, bottom + 16, "0", "middle"),
        label(right, bottom + 16, str(precision), "middle"),
        label(right + OVERHANG + 6, bottom + 4, "x"),
        label(left, top - OVERHANG - 7, "y", "middle"),
    ]
    if open_columns:
        parts.append(label(at(open_columns / 2, 0)[0], top - 4, "&#8942;", "middle"))
    last_x = last_y = last_tick = float("-inf")
    for x, y in corners:
        cx, cy = at(x, y)
        parts.append(f'<circle cx="{cx}" cy="{cy}" r="3" fill="{INK}"/>')
        if cy - last_y >= LABEL_HEIGHT or cx - last_x >= LABEL_WIDTH:
            parts.append(label(cx + 5, cy - 5, _monomial(x, y)))
            last_x, last_y = cx, cy
        if cy - last_tick >= LABEL_HEIGHT:
            parts.append(label(left - 8, cy + 4, str(y), "end"))
            last_tick = cy
    return "\n".join([*parts, "</svg>"])
