/* A solver in small: orders a grid through METIS's interface, and prints the status and the order.
 * With -DREAL_METIS it is checked against METIS's header, and makes a call that kahipy leaves to METIS. */
#include <stdint.h>
#include <stdio.h>

#ifdef REAL_METIS
#include <metis.h>
#else
typedef INDEX idx_t;
enum { METIS_OK = 1, METIS_NOPTIONS = 40 };
int METIS_NodeND(idx_t *, idx_t *, idx_t *, idx_t *, idx_t *, idx_t *, idx_t *);
#endif

enum { SIDE = 20, N = SIDE * SIDE };

int main(void) {
    static idx_t n = N, xadj[N + 1], adjncy[4 * N], options[METIS_NOPTIONS], perm[N], iperm[N];
    for (int v = 0, arcs = 0; v < N; xadj[++v] = arcs) {
        if (v % SIDE) adjncy[arcs++] = v - 1;
        if ((v + 1) % SIDE) adjncy[arcs++] = v + 1;
        if (v >= SIDE) adjncy[arcs++] = v - SIDE;
        if (v < N - SIDE) adjncy[arcs++] = v + SIDE;
    }
    for (int i = 0; i < METIS_NOPTIONS; i++) options[i] = -1;
#ifdef REAL_METIS
    idx_t one = 1, two = 2, cut;
    if (METIS_PartGraphKway(&n, &one, xadj, adjncy, 0, 0, 0, &two, 0, 0, options, &cut, perm) != METIS_OK) return 2;
    options[METIS_OPTION_SEED] = 7;
#endif
    int status = METIS_NodeND(&n, xadj, adjncy, NULL, options, perm, iperm);
    printf("%d", status);
    for (int i = 0; i < N && status == METIS_OK; i++) printf(" %d", iperm[perm[i]] == i ? (int)perm[i] : -1);
    printf("\n");
    return status != METIS_OK;
}
