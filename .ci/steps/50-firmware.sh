# Bare-metal builds, the example firmware, and the checks on emulated Cortex-M and RISC-V cores.

need_packages rustc-web cargo-web rust-web-src rust-web-clippy lld binutils qemu-system-arm qemu-system-misc

python3 -B tests/microcontrollers/check.py --quick

# One folder for both packages, which then share their dependencies.
export CARGO_TARGET_DIR=$PWD/tests/microcontrollers/target
cross_cargo=$PWD/examples/firmware/cross-cargo
rustfmt --check --edition 2024 tests/microcontrollers/tracer.rs
for folder in tests/microcontrollers examples/firmware; do
    (cd $folder && cargo fmt --check &&
        "$cross_cargo" thumbv7em-none-eabi clippy --quiet --release --locked -- -D warnings)
done
riscv_clippy=("$cross_cargo" riscv32imc-unknown-none-elf clippy --quiet --release --locked)
# What these two lints find is needed with 64-bit words or with large tables.
"${riscv_clippy[@]}" --lib -- -D warnings -A clippy::unnecessary_cast -A clippy::unnecessary_min_or_max
(cd tests/microcontrollers && "${riscv_clippy[@]}" --features riscv --bin strips -- -D warnings)
