#!/usr/bin/env python3
"""Checks the library on emulated microcontrollers. docs/embedded.md explains each check.

Usage: check.py [--quick] [CHECK...]
       check.py CORE:PROFILE[:PART_OF_NAME]...

A check is one of: targets example answers strips secrecy footprint steps budgets m33. The default is all.
--quick, which CI uses, tries fewer builds. The second form runs `secrecy` on single builds, such as
M4:z-lto or RV32:2:shawe_taylor.
"""

import os
import re
import statistics
import subprocess
import sys
from pathlib import Path

import secrecy
import targets
from harness import *
from reference import first, is_prime, seeded_prime

CORES = (M4, M0, RV32)
SMALL_PROFILES = ("s-lto", "z-lto")
ALL_PROFILES = [level + lto for level in "123sz" for lto in ("", "-lto")]

quick = "--quick" in sys.argv

# The first ten draw as many candidates, on average, as all thirty.
SEEDS = range(10 if quick else 30)
# The one whose 1024-bit search is shortest. It still rejects candidates at each stage.
SHORT_SEED = 28
STACK_BUDGET = 3584
FLASH_BUDGET = 18 * 1024
# crypto-primes 0.7.2, from `report.py --peer 1024 CORE`: its mean over 30 seeds, and then one seed with
# its count. The mean takes 190 billion instructions to repeat on the M0, so `budgets` repeats the seed.
PEER = {M0: (6_391_860_262, 15, 643_078_562), RV32: (1_647_245_373, 15, 172_232_700)}
INSTRUCTION_BUDGET = {M4: 220_000_000, M0: PEER[M0][0] // 3, RV32: 650_000_000}
# The longest `step` and `step_limited` that docs/embedded.md promises, at 1024 bits.
STEP_BOUND = {M4: 7_000_000, M0: 75_000_000, RV32: 27_000_000}
SHORT_STEP = {M4: (10, 100_000), M0: (1, 100_000), RV32: (1, 100_000)}

UNWANTED = re.compile(r"core::fmt|alloc::|__rust_alloc|malloc|__aeabi_([fd]|u?[il]2[fd])|::float::|[sd]f[23]$")


def vector_sample():
    """A few (number, label) pairs of each list of pseudoprimes, and some primes, up to 521 bits."""
    root = Path(os.environ.get("STRONG_WITNESS_VECTORS", ROOT / "../shared/vectors"))
    if not root.is_dir():
        skip(f"the test vectors on microcontrollers, since there is no {root}")
        return []
    lists = """a014233 carmichael-large lucas-extra-strong-below-1e8 lucas-extra-strong-large
        lucas-strong-large many-bases-computed many-bases-published quarter-liars
        spsp2-above-2p64 spsp2-below-2p32 spsp2357-below-2p64""".split()
    sample = []
    for name in [f"pseudoprimes/{name}.txt" for name in lists] + ["primes/elliptic-curves.txt"]:
        lines = (line.split("#")[0].split() for line in (root / name).read_text().splitlines())
        rows = [(int(row[0], 0), row[1].split(":")[0]) for row in lines if row]
        rows = [row for row in rows if row[0].bit_length() <= 521]
        sample += rows[:: -(-len(rows) // 8)]
    return sample


def check_answers(builds=None):
    profiles = SMALL_PROFILES + ("3-lto",) * (not quick)
    builds = builds or [(M7, "s-lto")] + [(core, profile) for core in CORES for profile in profiles]
    searches = [Job("measure", bits, bits, 0) for bits in [4, 17, *range(31, 300, 31), 320, 352]]
    searches += [Job("measure", 1, 128, 0), Job("measure", 1, 256, 0), Job("measure", 2, 160, 5)]
    primes = [seeded_prime(job.seed, job.bits) for job in searches]

    rows = vector_sample()
    # Words of all ones push every carry to its limit, on every way through the kernels' loops.
    for words in range(1, 18):
        top = (1 << 32 * words) - 1
        rows += [(first(is_prime, range(top, 0, -2)), "prime"), (top, "composite")]
    tests, verdicts = [], []
    for n, label in rows:
        # Random bases on the quicker half: 20 rounds err less than once in 2^40.
        rounds, verdict = 20 * (n.bit_length() <= 160), str(label == "prime").lower()
        tests.append(Job("verdicts", secrecy.seed_number(n), limit=rounds, script=[n.to_bytes(128, "big")]))
        verdicts.append(f"{verdict} Some({verdict})" if rounds else f"{verdict} None")

    programs = [(core, build(core.target, "cost", profile)) for core, profile in builds]
    for (core, profile), lines in zip(builds, pool.map(lambda case: run(*case, searches + tests), programs)):
        made = [int(line.split()[0], 0) for line in lines[: len(searches)]]
        right = made == primes and lines[len(searches) :] == verdicts
        expect(right, f"{core.name}, {profile}: the primes of {len(primes)} seeds, and {len(tests)} verdicts")


def check_strips():
    """The RISC-V kernel alone. A column overflows at ±8 units."""
    program, trials = build(RV32.target, "strips", "3-lto", "riscv"), 100 if quick else 5000
    results = pool.map(lambda rows: run(RV32, program, [Job("", 0, rows, trials)])[0].split(), range(1, 81))
    wrong, least, greatest = (list(map(int, each)) for each in zip(*results))
    least, greatest = min(least) / 2**28, max(greatest) / 2**28
    summary = f"{sum(wrong)} wrong results on extreme limbs, with columns from {least:.2f} to {greatest:.2f} units"
    expect(not any(wrong) and -6.3 < least < -4 and 5 < greatest < 7.8, f"RV32: {summary}")


def check_secrecy():
    if quick:
        # The RSA calls are the same code on every core, and take least time on the M4.
        for core, profile in ((M4, "z-lto"), (M0, "z"), (RV32, "z-lto")):
            secrecy.check_build(core, profile, with_rsa=core == M4)
    else:
        for core in CORES:
            for profile in ALL_PROFILES:
                secrecy.check_build(core, profile)


def check_footprint():
    for core in (M4, M0) if quick else CORES:
        empty = flash(build(core.target, "footprint", features="empty"))
        for profile in SMALL_PROFILES:
            program = build(core.target, "footprint", profile)
            added, unwanted = flash(program) - empty, list(filter(UNWANTED.search, symbols(program)))
            fits = 4096 < added and (added <= FLASH_BUDGET or core == RV32)
            expect(fits and not unwanted, f"{core.name}, {profile}: {added} bytes of flash; unwanted code: {unwanted}")
        # The probe prints numbers, so the same search must find formatting there.
        expect(any(map(UNWANTED.search, symbols(build(core.target, "cost")))), f"{core.name}: formatting code is caught")


def check_example():
    """Runs the documented command."""
    settings = os.environ | {"CARGO_TARGET_DIR": str(TARGET_DIR)}
    output = subprocess.check_output([ROOT / "examples/firmware/run"], env=settings, text=True)
    numbers = [int(digits, 16) for digits in re.findall(r"^[pq] = 0x(\w+)$", output, re.MULTILINE)]
    p, q = numbers[:2]
    expect(numbers == [p, q] * len(CORES), "the example gives the same primes on each core")
    suits = lambda prime: is_prime(prime) and prime % 65537 != 1
    expect(p != q and suits(p) and suits(q) and (p * q).bit_length() == 2048, "they make an RSA-2048 key")
    for core in CORES:
        unwanted = list(filter(UNWANTED.search, symbols(TARGET_DIR / core.target / "release/firmware")))
        expect(not unwanted, f"{core.name}: the example has no formatting, float or allocator code {unwanted or ''}")


def check_steps():
    for core, (products, bound) in SHORT_STEP.items():
        for profile in SMALL_PROFILES:
            program, where = build(core.target, "cost", profile), f"{core.name}, {profile}:"
            results = list(pool.map(lambda limit: measure(core, program, 1024, SHORT_SEED, limit), (0, products, ONE_CALL)))
            right, stacks = {each.prime for each in results} == {seeded_prime(SHORT_SEED, 1024)}, [each.stack for each in results]
            expect(right and 1024 < max(stacks) <= STACK_BUDGET, f"{where} step, step_limited and random_prime take {stacks} bytes of stack")
            if profile == "s-lto":
                longest = results[1].longest_step
                expect(0 < longest <= bound, f"{where} step_limited({products}) takes at most {longest:,} instructions")


def check_budgets():
    expected = [seeded_prime(seed, 1024) for seed in SEEDS]
    for core in (M4, RV32) if quick else CORES:
        budget, program = INSTRUCTION_BUDGET[core], build(core.target, "cost")
        primes, instructions, steps, stacks, _ = zip(*pool.map(lambda seed: measure(core, program, 1024, seed), SEEDS))
        mean = round(statistics.mean(instructions))
        expect(list(primes) == expected, f"{core.name}: {len(primes)} seeds give the right 1024-bit primes")
        expect(budget / 4 < mean <= budget, f"{core.name}: mean {mean:,} instructions, of {budget:,}")
        expect(max(steps) <= STEP_BOUND[core], f"{core.name}: longest step {max(steps):,} instructions")
        expect(1024 < max(stacks) <= STACK_BUDGET, f"{core.name}: peak stack {max(stacks)} bytes")
    for core, (_, seed, recorded) in () if quick else PEER.items():
        now = measure(core, build(core.target, "cost", features="peer"), 1024, seed).instructions
        expect(abs(now / recorded - 1) < 0.05, f"{core.name}: crypto-primes still takes {now:,} instructions for seed {seed}")


def check_m33():
    """One build must suit a core with UMAAL and a core without."""
    cores = (M33, M33_NO_DSP)
    check_answers([(core, "s-lto") for core in cores])
    for core in cores:
        secrecy.check_build(core, "s-lto", with_rsa=False)
    fast, slow = (measure(core, build(core.target, "cost"), 512, 0).instructions for core in cores)
    expect(2 * fast < slow, f"M33: the library finds UMAAL, which makes it {slow / fast:.1f} times as fast")


def check_targets():
    targets.check(quick)


def named(name):
    if check := globals().get(f"check_{name}"):
        return check
    core, profile, only, *_ = name.split(":", 2) + ["", ""]
    cores = {each.name: each for each in CORES}
    if core not in cores or profile not in ALL_PROFILES:
        sys.exit(__doc__)
    return lambda: secrecy.check_build(cores[core], profile, only=only)


if __name__ == "__main__":
    names = [name for name in sys.argv[1:] if name != "--quick"]
    names = names or "targets example answers strips secrecy footprint steps budgets".split() + ["m33"] * (not quick)
    for check in list(map(named, names)):
        check()
    sys.exit(f"{len(failures)} checks failed" if failures else 0)
