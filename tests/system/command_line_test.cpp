#include <nlohmann/json.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

TEST_CASE("A mistake on the command line is an error, in JSON too") {
    using Case = std::pair<std::vector<std::string>, std::string>;
    const Case mistake = GENERATE(Case{{}, "Give a command"}, Case{{"inspekt"}, "\"inspekt\" is no command"},
                                  Case{{"unit", "--help"}, "\"unit\" is no command"},
                                  Case{{"manual", "--colour"}, "--colour"}, Case{{"caf\xe9"}, "is no command"});
    const tests::Program program;

    const auto answer = program.ask(mistake.first);
    CHECK(answer["verdict"] == "error");
    CHECK_THAT(answer["message"].get<std::string>(), Mentions(mistake.second));

    const tests::Run plain = program.run(mistake.first);
    CHECK(plain.status == 2);
    CHECK(plain.out.empty());
    CHECK_THAT(plain.err, Mentions(mistake.second));
}

TEST_CASE("Completion offers commands, options and their values") {
    using Case = std::pair<std::string, std::string>;
    const Case typed = GENERATE(Case{"ins", "inspect"}, Case{"lot op", "open"}, Case{"inspect --fr", "--frames"},
                                Case{"lot open --js", "--json"}, Case{"inspect --transfer l", "linear"},
                                Case{"inspect --frames l", ""});
    const tests::Program program;
    const std::string script = program.run({"completion"}).out + "COMP_WORDS=(lcdqc " + typed.first +
                               "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _lcdqc; echo \"${COMPREPLY[*]}\"";
    CHECK(tests::Process({"bash"}, {}, script).wait().out == typed.second + "\n");
    CHECK_THAT(program.run({"manual"}).out, Mentions("inspect \\-\\-frames DIR"));
}

TEST_CASE("The program names its version and its options") {
    const tests::Program program;
    CHECK_THAT(program.run({"--version"}).out, Mentions("lcdqc 1."));
    const tests::Run help = program.run({"manual", "--help"});
    CHECK(help.status == 0);
    CHECK_THAT(help.out, Mentions("--json"));
}

TEST_CASE("a mistyped --db is not taken for empty records in silence") {
    const tests::Program program;
    const std::vector<std::string> command =
        GENERATE(std::vector<std::string>{"results"}, std::vector<std::string>{"lot", "show", "L1"});
    const auto messages = [&] {
        std::vector<std::string> words = command;
        words.insert(words.end(), {"--db", program.home / "lcdcq.db"});
        return program.run(words).err;
    };
    CHECK_THAT(messages(), Mentions("no database at") && Mentions("lcdcq.db"));
    CHECK_THAT(messages(), !Mentions("no database at"));
}
