// A programmable supply as data: what its model can do and how it is spoken to, and how this bench is wired to it.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "drivers/clock.hpp"
#include "specs/language/text.hpp"

namespace drivers {

/// What a supply's channel feeds.
enum class Rail {
    logic,
    backlight,
    contrast,  ///< from VDD down to V0, so its channel must float
};

/// In each, {n} stands for the channel's number, {volts} and {amps} for a setting.
struct SupplyCommands {
    std::vector<std::string> start;  ///< once after connecting, with the outputs off
    std::vector<std::string> guard;  ///< for each channel in use, with {volts} a little over its setting
    std::string set_volts;
    std::string set_amps;
    std::string ask_volts;  ///< the setting
    std::string ask_amps;
    std::string measure_volts;
    std::string measure_amps;
    std::string on;
    std::string off;
    std::string is_on;  ///< answers ON or OFF, 1 or 0, or a status word that holds each channel's `on_bit`
    // For a model that can switch itself off at a current. The others only limit it.
    std::vector<std::string> arm_trip;
    std::vector<std::string> disarm_trip;
    std::string has_tripped;
};

struct SupplyChannel {
    double most_volts = 0;
    double most_ma = 0;
    int shares_minus_with = 0;  ///< a channel's number, or none
    int on_bit = -1;
};

/// The error of each figure is `share` of its value plus the matching offset.
struct SupplyAccuracy {
    double share = 0;
    double set_ma = 0;
    double read_ma = 0;
    double set_volts = 0;
    double read_volts = 0;
};

struct SupplyModel {
    std::string name;
    std::vector<std::string> identities;  ///< the models that *IDN? may name
    int tcp_port = 5025;
    std::string serial_line_end = "\n";
    Duration pause{};     ///< the wait that it needs after each command
    Duration settling{};  ///< from switching an output on until it is steady and reads so
    std::vector<SupplyChannel> channels;
    SupplyAccuracy accuracy;
    SupplyCommands commands;
};

struct SupplySettings {
    SupplyModel model;
    std::string address;  ///< a USBTMC or serial device's path, or HOST or HOST:PORT
    int baud = 9600;
    Duration time_out = std::chrono::seconds(2);
    std::map<Rail, int> channels;  ///< numbered from 1; a rail that is not listed is fed by the fixture itself
    double lead_ohm = 0.35;        ///< of the backlight's switch and both leads

    bool feeds(Rail rail) const { return channels.contains(rail); }
    const SupplyChannel& channel_of(Rail rail) const { return model.channels.at(channels.at(rail) - 1); }
};

inline std::string_view name_of(Rail rail) {
    return rail == Rail::logic ? "logic" : rail == Rail::backlight ? "backlight" : "contrast";
}

inline Text label_of(Rail rail) {
    return rail == Rail::logic       ? tr_in("rail", "logic")
           : rail == Rail::backlight ? tr_in("rail", "backlight")
                                     : tr_in("rail", "contrast");
}

}  // namespace drivers
