fn main() -> std::process::ExitCode {
    cutstep::run()
}
