fn main() -> std::process::ExitCode {
    sarf::cli::main()
}
