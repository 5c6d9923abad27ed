from kahipy._core.stop import Stop
from kahipy._refinement.annealing import Annealing
from kahipy._refinement.kway_fm import KwayFM
from tests.kernels import Case
from tests.oracle import Sample, path


def beads(k, hub, stop=None):
    """A path of k blocks of three nodes, and maybe a separator node beside all others."""
    n = 4 * k - 1
    labels = [k if v % 4 == 3 else v // 4 for v in range(n)]
    spokes = [(v, n) for v in range(n)] if hub else []
    return Case(Sample(n + 1, path(n).edges + spokes), [*labels, k], k, 5, stop=stop)


def test_a_hub_does_not_cost_its_degree_for_every_block():
    work = []
    for hub in (False, True):
        case = beads(2000, hub)
        KwayFM(case.workspace, rounds=1, patience=100)(case.separator)
        assert case.recount()[0] == 0
        work.append(case.workspace.work)
    assert work[1] < 3 * work[0]


def test_an_overdue_first_answer_is_not_annealed():
    for stop, anneals in ((Stop(), True), (Stop(0), False)):
        case = beads(10, False, stop)
        with case.workspace.ignoring_deadline():
            Annealing(case.workspace, sweeps=10, heat=0.03)(case.separator)
        assert (case.workspace.work > 0) == anneals
