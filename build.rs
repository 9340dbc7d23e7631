//! Tells the crate what stable Rust's `cfg` does not: how it is optimised, whether the target is a
//! microcontroller, and which Cortex-M or RISC-V architecture it is built for.

/// The systems of the Unix family that run on microcontrollers.
const EMBEDDED_UNIXES: [&str; 4] = ["espidf", "nuttx", "rtems", "zephyr"];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let known = r#"none(), "baseline", "umaal", "must-ask""#;
    println!("cargo::rustc-check-cfg=cfg(cortex_m, values({known}))");
    println!("cargo::rustc-check-cfg=cfg(microcontroller, exact_frames, riscv_multiplier)");
    println!("cargo::rustc-check-cfg=cfg(unoptimised, optimised_for_size)");
    match variable("OPT_LEVEL").as_str() {
        "0" => println!("cargo::rustc-cfg=unoptimised"),
        "s" | "z" => println!("cargo::rustc-cfg=optimised_for_size"),
        _ => {}
    }

    let cortex_m = cortex_m_properties();
    if let Some(properties) = cortex_m {
        println!("cargo::rustc-cfg=cortex_m");
        for property in properties {
            println!(r#"cargo::rustc-cfg=cortex_m="{property}""#);
        }
    }
    if cortex_m.is_some() || is_microcontroller() {
        println!("cargo::rustc-cfg=microcontroller");
        if cortex_m.is_some() || has("TARGET_ARCH", "riscv32") {
            println!("cargo::rustc-cfg=exact_frames");
        }
    }
    // The limb kernel needs a multiplier, and all 32 registers.
    if variable("TARGET").starts_with("riscv32")
        && !variable("TARGET").starts_with("riscv32e")
        && has("TARGET_FEATURE", "m")
    {
        println!("cargo::rustc-cfg=riscv_multiplier");
    }
    warn_of_chacha20_crash();
}

fn variable(name: &str) -> String {
    std::env::var(name).unwrap_or_default()
}

/// Whether the target has `cfg(key = "value")`.
fn has(key: &str, value: &str) -> bool {
    variable(&format!("CARGO_CFG_{key}")).split(',').any(|each| each == value)
}

/// Any target narrower than 64 bits that is not known to have memory to spare. An unknown system
/// counts as small, since that costs it speed where the other guess would overflow its stack.
fn is_microcontroller() -> bool {
    let is_roomy = has("TARGET_FAMILY", "wasm")
        || has("TARGET_FAMILY", "windows")
        || has("TARGET_OS", "uefi")
        || has("TARGET_FAMILY", "unix") && !EMBEDDED_UNIXES.iter().any(|os| has("TARGET_OS", os));
    !has("TARGET_POINTER_WIDTH", "64") && !is_roomy
}

fn cortex_m_properties() -> Option<&'static [&'static str]> {
    Some(match variable("TARGET").split('-').next()? {
        // Cortex-M0, M0+ and M23 have no long multiply.
        "thumbv6m" | "thumbv8m.base" => &["baseline"],
        // Cortex-M3.
        "thumbv7m" => &[],
        // The UMAAL kernel needs every register.
        "thumbv7em" | "thumbv8m.main" if reserves_r9() => &[],
        // Cortex-M4 and M7.
        "thumbv7em" => &["umaal"],
        // On Cortex-M33 and later the chip's maker may leave UMAAL out.
        "thumbv8m.main" => &["umaal", "must-ask"],
        _ => return None,
    })
}

/// Position-independent firmware keeps its static base in r9, where an interrupt expects it.
fn reserves_r9() -> bool {
    let flags = variable("CARGO_ENCODED_RUSTFLAGS");
    std::env::var_os("CARGO_CFG_STRONG_WITNESS_FIXED_R9").is_some()
        || ["=rwpi", "=ropi-rwpi", "+reserve-r9"].iter().any(|flag| flags.contains(flag))
}

/// Unoptimised, chacha20's vector code crashes LLVM on an x86 target that has no vector registers.
/// Only the user's own flags reach that crate. Cargo shows a dependency's warning if the build fails.
fn warn_of_chacha20_crash() {
    if (has("TARGET_ARCH", "x86_64") || has("TARGET_ARCH", "x86"))
        && (has("TARGET_OS", "none") || has("TARGET_OS", "uefi"))
        && !has("TARGET_FEATURE", "sse2")
        && !has("CHACHA20_BACKEND", "soft")
        && variable("OPT_LEVEL") == "0"
    {
        println!(
            "cargo::warning=a debug build for this target crashes LLVM in the crate chacha20: \
             add `--cfg chacha20_backend=\"soft\"` to RUSTFLAGS"
        );
    }
}
