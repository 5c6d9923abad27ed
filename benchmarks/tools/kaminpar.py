"""KaMinPar's edge partition. It gives no separator, and only shows what threads can gain on this machine."""

from benchmarks.tools.base import Job


def partition(job: Job) -> None:
    import kaminpar

    graph = kaminpar.load_graph(str(job.metis_file()), kaminpar.GraphFileFormat.METIS)
    kaminpar.reseed(job.case.seed)
    solver = kaminpar.KaMinPar(job.case.threads, kaminpar.default_context())
    job.timed(solver.compute_partition, graph, job.case.k, job.case.imbalance / 100)
