"""Where the command starts. It imports nothing first, so that an early Ctrl-C is as quiet as a later one."""

_INTERRUPTED = 130


def main() -> None:
    try:
        from lrpexpert.cli import app

        app.main()
    except KeyboardInterrupt:
        raise SystemExit(_INTERRUPTED) from None


if __name__ == "__main__":
    main()
