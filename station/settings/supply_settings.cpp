#include "station/settings/supply_settings.hpp"

#include <regex>

#include "specs/support/choice.hpp"
#include "specs/support/error.hpp"
#include "specs/support/file.hpp"
#include "specs/support/strings.hpp"
#include "station/settings/embedded.hpp"
#include "station/settings/setting_values.hpp"

namespace station {
namespace {

using drivers::Rail;
using drivers::SupplyCommands;
using specs::TomlTable;

constexpr int most_channels = 8;

std::string checked_command(const std::string& text) {
    if (!std::regex_match(text, std::regex(R"(([ -z|~]|\{(n|volts|amps)\}){1,200})"))) {
        throw specs::Error(tr("It must be one line of plain ASCII, with no braces but {}.",
                              specs::list_and({verbatim("{n}"), verbatim("{volts}"), verbatim("{amps}")})));
    }
    return text;
}

void read_commands(TomlTable& table, SupplyCommands& commands) {
    using enum specs::Field::Form;
    for (const auto& [key, command] : {std::pair{"set_volts", &commands.set_volts},
                                       {"set_amps", &commands.set_amps},
                                       {"ask_volts", &commands.ask_volts},
                                       {"ask_amps", &commands.ask_amps},
                                       {"measure_volts", &commands.measure_volts},
                                       {"measure_amps", &commands.measure_amps},
                                       {"on", &commands.on},
                                       {"off", &commands.off},
                                       {"is_on", &commands.is_on}}) {
        table.required(key, text, [to = command](const std::string& typed) { *to = checked_command(typed); });
    }
    table.value("has_tripped", text, [&](const std::string& typed) { commands.has_tripped = checked_command(typed); });
    for (const auto& [key, list] : {std::pair{"start", &commands.start},
                                    {"guard", &commands.guard},
                                    {"arm_trip", &commands.arm_trip},
                                    {"disarm_trip", &commands.disarm_trip}}) {
        table.each_word(key, [to = list](const std::string& typed) { to->push_back(checked_command(typed)); });
    }
    if (!commands.arm_trip.empty()) {
        require_key(table, "has_tripped", "\":OUTP:OCP:QUES? CH{n}\"");
        require_key(table, "disarm_trip", "[\":OUTP:OCP CH{n},OFF\"]");
    }
}

double needed_number(TomlTable& table, const std::string& key, double most, std::string_view unit) {
    require_key(table, key, "10");
    return read_number(table, key, 0, most, unit).value_or(0);
}

void read_model(TomlTable& top, drivers::SupplyModel& model) {
    require_key(top, "identities", "[\"DP832\"]");
    model.name = read_text(top, "name").value_or("supply");
    top.each_word("identities", [&](const std::string& identity) { model.identities.push_back(identity); });
    model.tcp_port = read_whole(top, "tcp_port", 1, 65535).value_or(model.tcp_port);
    model.serial_line_end = read_choice(top, "serial_line_end", {"lf", "crlf"}).value_or(0) == 0 ? "\n" : "\r\n";
    model.pause = drivers::from_milliseconds(needed_number(top, "pause_ms", 2000, "ms"));
    model.settling = drivers::from_milliseconds(needed_number(top, "settling_ms", 10000, "ms"));
    const bool has_accuracy = top.table("accuracy", [&](TomlTable& table) {
        model.accuracy = {needed_number(table, "percent", 10, "%") / 100, needed_number(table, "set_ma", 100, "mA"),
                          needed_number(table, "read_ma", 100, "mA"), needed_number(table, "set_mv", 500, "mV") / 1000,
                          needed_number(table, "read_mv", 500, "mV") / 1000};
    });
    top.each_table("channel", [&](TomlTable& table) {
        model.channels.push_back({needed_number(table, "most_volts", 1000, "V"),
                                  needed_number(table, "most_ma", 100000, "mA"),
                                  read_whole(table, "shares_minus_with", 1, most_channels).value_or(0),
                                  read_whole(table, "on_bit", 0, 31).value_or(-1)});
    });
    const bool has_commands = top.table("commands", [&](TomlTable& table) { read_commands(table, model.commands); });
    if (!has_accuracy || !has_commands || model.channels.empty()) {
        top.complain(!has_accuracy ? "accuracy" : !has_commands ? "commands" : "channel", tr("It is missing."));
    }
}

std::string model_text(const std::string& name, const std::filesystem::path& folder) {
    if (specs::lower_case(name).ends_with(".toml")) {
        return specs::read_text_file(folder / name, 64 * specs::kibibyte);
    }
    const auto key_of = [](const std::string& text) {
        return std::regex_replace(specs::lower_case(specs::plain_text(text)), std::regex("[-_ ]"), "");
    };
    for (const specs::EmbeddedFile& file : embedded_supplies()) {
        if (key_of(name) == key_of(std::string(file.name))) {
            return std::string(file.text);
        }
    }
    throw specs::Error(tr("There is no model {}. Choose {}, or name a .toml file that describes yours.",
                          specs::in_quotes(name), specs::list_or(verbatim(supply_model_names()))));
}

void check_channels(TomlTable& table, const drivers::SupplySettings& supply) {
    for (const auto& [rail, channel] : supply.channels) {
        for (const auto& [other_rail, other] : supply.channels) {
            const bool share_minus = supply.channel_of(rail).shares_minus_with == other ||
                                     supply.channel_of(other_rail).shares_minus_with == channel;
            if (rail > other_rail && channel == other) {
                table.complain(std::string(name_of(rail)),
                               tr("Channel {} feeds the {} already.", channel, label_of(other_rail)));
            } else if (rail == Rail::contrast && share_minus) {
                table.complain("contrast",
                               tr("Channel {} shares its minus terminal with channel {}, which would tie V0 to "
                                  "ground. Use a channel that floats.",
                                  channel, other));
            }
        }
    }
}

}  // namespace

std::vector<std::string> supply_model_names() {
    std::vector<std::string> names;
    for (const specs::EmbeddedFile& file : embedded_supplies()) {
        names.emplace_back(file.name);
    }
    return names;
}

drivers::SupplyModel load_supply_model(const std::string& name, const std::filesystem::path& folder) {
    drivers::SupplyModel model;
    specs::ReadingLog log;
    TomlTable::read(model_text(name, folder), name, log, [&](TomlTable& top) { read_model(top, model); });
    if (specs::has_errors(log.problems)) {
        throw specs::Error(tr("That model cannot be used:") + "\n" + specs::describe_errors(log.problems));
    }
    return model;
}

drivers::SupplySettings read_supply(TomlTable& table, const std::filesystem::path& folder) {
    require_key(table, "model", "\"rigol-dp832\"");
    require_key(table, "address", "\"/dev/usbtmc0\"");
    drivers::SupplySettings supply;
    table.value("model", specs::Field::Form::text,
                [&](const std::string& name) { supply.model = load_supply_model(specs::trim(name), folder); });
    table.value("address", specs::Field::Form::text, [&](const std::string& typed) {
        supply.address = specs::plain_text(typed);
        if (!std::regex_match(supply.address, std::regex(R"(/.+|([-\w.]+|\[[\da-fA-F:]+\])(:\d{1,5})?)"))) {
            throw specs::Error(
                tr("It must be a device, such as \"/dev/usbtmc0\" or \"/dev/ttyUSB0\", or HOST or HOST:PORT."));
        }
    });
    supply.baud = read_whole(table, "baud", 300, 921600).value_or(supply.baud);
    supply.lead_ohm = read_number(table, "lead_ohm", 0, 10).value_or(supply.lead_ohm);
    if (const std::optional<double> time_out_ms = read_number(table, "time_out_ms", 100, 60000, "ms")) {
        supply.time_out = drivers::from_milliseconds(*time_out_ms);
    }
    const int count = supply.model.channels.empty() ? most_channels : static_cast<int>(supply.model.channels.size());
    bool feeds_any = false;
    for (const Rail rail : {Rail::logic, Rail::backlight, Rail::contrast}) {
        feeds_any = feeds_any || table.has(std::string(name_of(rail)));
        if (const std::optional<int> channel = read_whole(table, std::string(name_of(rail)), 1, count)) {
            supply.channels[rail] = *channel;
        }
    }
    if (!feeds_any) {
        table.complain("logic", tr("The supply feeds nothing. Give the channel of logic, backlight or contrast."));
    }
    if (!supply.model.channels.empty()) {
        check_channels(table, supply);
    }
    return supply;
}

}  // namespace station
