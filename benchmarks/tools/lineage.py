"""distributed_separator without its race: after the first starts, all work goes into moves on the best."""

from kahipy._cli.distributed_separator import main
from kahipy._search import presets, race

if __name__ == "__main__":
    race._SHARES = (0, 0)
    for name, preset in presets._PRESETS.items():
        two_way, k_way = (
            config._replace(moves=tuple(move for move in config.moves if move.build))
            for config in (preset.two_way, preset.k_way)
        )
        presets._PRESETS[name] = preset._replace(two_way=two_way, k_way=k_way)
    main()
