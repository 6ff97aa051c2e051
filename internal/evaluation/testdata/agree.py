"""Writes a made-up run and judgments, and what trec_eval makes of them: pip install ir-measures."""
import pathlib
import random

import ir_measures

HERE = pathlib.Path(__file__).parent
MEASURES = ['SetR', 'SetP', 'SetF', 'AP', 'nDCG@10', 'RR', 'P@10'] + [f'IPrec@{n / 10}' for n in range(11)]


def main() -> None:
    rng = random.Random(1)
    run, qrels = [], []
    for topic in range(1, 13):
        judged = rng.sample(range(40), rng.choice([1, 4, 25]))
        # Topic 10 has nothing relevant, 11 returns nothing, and 12 is not judged.
        if topic != 12:
            qrels += [f'{topic} 0 d{d} {0 if topic == 10 else rng.choice([0, 1, 1, 2, 3])}' for d in judged]
        if topic != 11:
            found = sorted(range(40), key=lambda d: rng.random() - 0.4 * (d in judged))[:rng.choice([3, 12, 30])]
            run += [f'{topic} Q0 d{d} {rank} {100 - rank} made-up' for rank, d in enumerate(found, 1)]
    (HERE / 'made-up.run').write_text('\n'.join(run) + '\n')
    (HERE / 'made-up.qrels').write_text('\n'.join(qrels) + '\n')
    means = ir_measures.pytrec_eval.calc_aggregate([ir_measures.parse_measure(m) for m in MEASURES],
                                                   list(ir_measures.read_trec_qrels(str(HERE / 'made-up.qrels'))),
                                                   list(ir_measures.read_trec_run(str(HERE / 'made-up.run'))))
    (HERE / 'made-up.means').write_text(''.join(f'{m} {means[ir_measures.parse_measure(m)]:.9f}\n' for m in MEASURES))


if __name__ == '__main__':
    main()
