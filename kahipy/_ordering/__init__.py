"""Fill-reducing orderings: reductions, nested dissection, greedy elimination and the fill count."""
