"""Different secrets must give the same trace, and leave the same words on the dead stack.

A search may show its rejected candidates, so its secrets are seeds whose first candidate is the
prime, or an RNG that is scripted to give a prime at once.
"""

import functools
import hashlib
import itertools
import random

from harness import M4, ROOT, UNLIMITED, Job, build, expect, pool, watch
from reference import draws, first, first_certificate, first_shawe_taylor, is_prime, is_safe_prime

# The first two seeds that `first_certificate` accepts at 130 bits, which take a minute to find.
CERTIFICATE_SEEDS = (114_842, 174_180)
RNG_FAILS = "Rng(Error)"


def seed_number(index):
    return random.Random(index).getrandbits(256)


def big_endian(*numbers):
    return tuple(n.to_bytes(-(-n.bit_length() // 8), "big") for n in numbers)


def secret_primes(bits):
    """Primes whose p − 1 has few and many factors of 2, and one sparse and one dense prime."""
    draw, top = random.Random(bits), 1 << bits - 1
    primes = [
        first(is_prime, iter(lambda: top | (draw.getrandbits(bits - 1 - twos) | 1) << twos | 1, 0))
        for twos in (1, 2, 17, 64, 101)
    ]
    return primes + [first(is_prime, range(top + 1, 2 * top, 2)), first(is_prime, range(2 * top - 1, 0, -2))]


def lucky(prime_of, indices=None):
    """Two seeds for which `prime_of` is not 0, each with that prime."""
    found = ((seed, prime) for seed in map(seed_number, indices or itertools.count()) if (prime := prime_of(seed)))
    return next(found), next(found)


@functools.cache
def lucky_search(bits, **spec):
    suits = is_safe_prime if spec.get("safe") else is_prime
    return lucky(lambda seed: (n := next(draws(seed, bits, **spec))) * suits(n))


def tests(name, numbers, expected="true", limit=UNLIMITED):
    return [(Job(name, seed_number(n), limit=limit, script=big_endian(n)), expected) for n in numbers]


def searches(name, bits, seeds, limit=UNLIMITED, expected=None):
    """The seed is the RNG's script too."""
    job = lambda seed: Job(name, seed, bits, limit, (seed.to_bytes(32, "little"),))
    return [(job(seed), hex(prime) if expected is None else expected) for seed, prime in seeds]


def primality_cases():
    # 128 bits take the UMAAL kernel on the M4, and 150 bits the portable one. On RISC-V they take one
    # strip of each width, 256 bits in `is_witness` and 352 bits take the strips' loops, and the
    # safe primes take the portable kernel.
    primes, longer = secret_primes(128), secret_primes(150)
    safe = [first(is_safe_prime, range(p, 2 * p, 4)) for p in (8 << 92 | 3, 15 << 92 | 3)]
    yield "128 bits", tests("is_prime", primes)
    yield "150 bits", tests("is_prime", longer[::3])
    for name in "is_probable_prime fips::enhanced_miller_rabin fips::passes_lucas".split():
        yield "", tests(name, primes[::2])
    for name in "try_is_prime bytes::is_prime bytes::is_probable_prime".split():
        yield "", tests(name, primes[::6])
    yield "352 bits", tests("bytes::is_probable_prime", secret_primes(352)[::3])
    for name in "is_safe_prime try_is_safe_prime bytes::is_safe_prime".split():
        yield "", tests(name, safe)
    yield "an RNG that fails", tests("is_probable_prime", primes[:2], "false", limit=0)
    # These run at the type's width, and must hide the length and the verdict too.
    witness = lambda name, *rows: [(Job(name, script=big_endian(n, base)), verdict) for n, base, verdict in rows]
    yield "", witness("is_witness", (longer[4], primes[0], "false"), (101, 3, "false"), (primes[1] * 7, 2, "true"))
    yield "", witness("custom::is_witness", (2**61 - 1, 3, "false"), (2**31 - 1, 7, "false"), (2**60 + 1, 5, "true"))


def generation_cases():
    for bits in (128, 150):
        for name in ("random_prime", "Search::step", "Search::step_limited"):
            yield f"{bits} bits", searches(name, bits, lucky_search(bits))
    # Copies of a U8192 lie deeper than any fixed wipe would reach.
    for name in ("random_prime, U8192", "Search::step, U8192", "Spec::generate_from_seed", "bytes::generate"):
        yield "", searches(name, 128, lucky_search(128))
    yield "", searches("random_safe_prime", 40, lucky_search(40, safe=True))
    yield "", searches("Spec::generate", 128, lucky_search(128, top_two_bits=True, exponent=65537))
    yield "", searches("Search::step_with", 40, lucky_search(40))
    yield "dropped unfinished", searches("Search::step_limited", 128, lucky_search(128), limit=3, expected="")
    yield "an RNG that fails", searches("random_prime", 128, lucky_search(128), limit=0, expected=RNG_FAILS)
    # 130 bits is the least that takes trial division.
    for name in ("Certificate::generate", "Certificate::from_seed"):
        yield "", searches(name, 130, lucky(lambda seed: first_certificate(seed, 130), CERTIFICATE_SEEDS))
    for name, hash in (("SHA-256", hashlib.sha256), ("SHA-512", hashlib.sha512)):
        yield "", searches(f"shawe_taylor, {name}", 62, lucky(lambda seed: first_shawe_taylor(seed, 62, hash)))


def rsa_cases(long_multiplier):
    """The standard allows no prime under 1024 bits, so these take nearly all of the time."""
    rows = (line.split() for line in (ROOT / "tests/evidence/primes.txt").read_text().splitlines())
    triples = [[int(digits, 16) for digits in row[1:]] for row in rows if row[0] == "auxiliary"]
    keys = [triples[:2], triples[2:]]

    def case(name, rows, limit=UNLIMITED):
        return [(Job(name, seed_number(script[0]), 0, limit, big_endian(*script)), expected) for script, expected in rows]

    # Each start lies below its prime: by one step for an auxiliary prime, and by part of a step for p.
    starts = lambda r1, r2, p: [r1 - 2, r2 - 2, p - r1]
    pair = lambda p, q: f"{p[2]:#x} {q[2]:#x}"
    yield "A.1.3, residues_mod_8", case("RsaSpec::generate", [([p[2], q[2]], pair(p, q)) for p, q in keys])
    yield "A.1.6, residues_mod_8", case("RsaSpec::auxiliary_bits", [(starts(*p) + starts(*q), pair(p, q)) for p, q in keys])
    yield "", case("RsaSpec::derive_auxiliary", [([r1 - 2], hex(r1)) for r1, _, _ in triples[:2]])
    # All 56 rounds take billions of instructions without UMAAL.
    rows = [([r1, r2, p - r1], hex(p)) for r1, r2, p in triples[:2]]
    if long_multiplier:
        yield "", case("RsaSpec::derive_prime", rows)
    yield "an RNG that fails after a round", case("RsaSpec::derive_prime", [(script, RNG_FAILS) for script, _ in rows], limit=1)


@functools.cache
def all_cases(long_multiplier, with_rsa):
    """Lists of (job, expected output), by name. The jobs of a list differ only in secrets."""
    cases = [*primality_cases(), *generation_cases(), *(rsa_cases(long_multiplier) if with_rsa else ())]
    return {", ".join(filter(None, [runs[0][0].name, detail])): runs for detail, runs in cases}


def differences(one, other, same_verdict):
    """How two runs differ. Each is a list of `Watched`. A returned verdict may stay on the stack."""
    if len(one) != len(other):
        yield f"trace: {len(one)} calls against {len(other)}"
    for index, (a, b) in enumerate(zip(one, other)):
        if a.trace != b.trace:
            yield f"trace of call {index}: {a.instructions} instructions against {b.instructions}"
        depths = [4 * at + 4 for at, (x, y) in enumerate(itertools.zip_longest(a.stack, b.stack)) if x != y]
        if depths and same_verdict:
            where = f"{depths[0]} to {depths[-1]} bytes deep, of {4 * len(a.stack)}"
            yield f"leftovers of call {index}: {len(depths)} words, {where}"


def examine(core, program, runs):
    """What is wrong with one case, and the instructions that it took."""
    # The RSA calls spend their time in unrolled kernels, whose data addresses the others trace.
    longest = 40 if runs[0][0].name.startswith("RsaSpec") else 512
    # One job to an emulator, so that the probe's own registers are the same each time.
    results = [watch(core, program, [job], longest) for job, _ in runs]
    bare = lambda line: " ".join(hex(int(word, 16)) if word[:2] == "0x" else word for word in line.split())
    faults = [f"answer: {line}" for ([line], _), (_, expected) in zip(results, runs) if bare(line) != expected]
    for (_, calls), (_, expected) in zip(results[1:], runs[1:]):
        faults += differences(results[0][1], calls, {expected, runs[0][1]} != {"true", "false"})
    instructions = sum(call.instructions for call in results[0][1])
    return faults + ["nothing was traced"] * (instructions == 0), instructions


def check_build(core, profile, with_rsa=True, only=""):
    """Prints one line for the build, and one for each fault."""
    program = build(core.target, "secrets", profile)
    cases = {name: runs for name, runs in all_cases(core == M4, with_rsa).items() if only in name}
    where, clean, total = f"{core.name}, {profile}:", 0, 0
    for name, (faults, instructions) in zip(cases, pool.map(lambda runs: examine(core, program, runs), cases.values())):
        clean, total = clean + (not faults), total + instructions
        if faults:
            expect(False, f"{where} {name}: {'; '.join(list(dict.fromkeys(faults))[:2])}")

    # These differ in bit 1 and in no other.
    def caught(control, fault):
        faults, _ = examine(core, program, tests(f"control: {control}", (0x55, 0x57)))
        return any(each.startswith(fault) for each in faults)

    controls = sum(map(caught, ("branch", "index", "leftover"), ("trace", "trace", "leftovers")))
    summary = f"{clean} of {len(cases)} cases clean in {total:,} instructions, {controls} of 3 controls caught"
    expect(0 < clean == len(cases) and controls == 3, f"{where} {summary}")
