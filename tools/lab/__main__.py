"""The lab's commands, as the Makefile calls them."""

import argparse
import sys

from . import bench, checks, demo, host, pages, suites


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools/lab/run", description="ledkey's virtual lab")
    commands = parser.add_subparsers(dest="command", required=True)

    command = commands.add_parser("demo", help="a shell beside a simulated panel")
    command.add_argument("--chip", default="fd668")
    command.add_argument("--segments", type=int, choices=(7, 13, 14), default=7)

    command = commands.add_parser("test", help="KUnit and the end-to-end tests on one kernel")
    command.add_argument("--kernel", default="")
    command.add_argument("selection", nargs="*", help="arguments for pytest, after --")

    command = commands.add_parser("test-boards", help="real boards' trees and GPIO drivers")
    command.add_argument("selection", nargs="*", help="arguments for pytest, after --")

    command = commands.add_parser("soak", help="rebinds and races on a kernel with sanitizers")
    command.add_argument("--short", action="store_true")

    commands.add_parser("test-portable", help="a chip of each wire class on the other kernels")
    commands.add_parser("test-system", help="installs, and builds for other configurations")
    commands.add_parser("test-all", help="every suite, with the driver's on each kernel")
    commands.add_parser("bench", help="each cost beside its limit")
    commands.add_parser("lint", help="the linters and type checkers")
    commands.add_parser("pages", help="write the generated files of the manual")

    arguments = parser.parse_args()
    try:
        match arguments.command:
            case "demo":
                demo.run(arguments.chip, arguments.segments)
                return 0
            case "pages":
                pages.write()
                return 0
            case "bench":
                return bench.run()
            case "test":
                tally = suites.test(arguments.kernel, arguments.selection)
            case "test-boards":
                tally = suites.test_boards(arguments.selection)
            case "soak":
                tally = suites.soak(arguments.short)
            case "test-all":
                tally = suites.test_all()
            case "test-portable":
                tally = suites.test_portable()
            case "test-system":
                tally = suites.test_system()
            case _:
                tally = checks.run()
    except host.LabError as error:
        host.say(str(error))
        return 1
    except KeyboardInterrupt:
        host.say("interrupted; a kernel's build goes on at the next run")
        return 130
    print(tally)
    return 1 if tally.failed or not tally.passed else 0


sys.exit(main())
