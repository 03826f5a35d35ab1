"""The key to the diagram."""


def legend() -> str:
    return '<ul class="diagram-legend"><li>Yellow: locked</li><li>Red: occupied</li></ul>'
