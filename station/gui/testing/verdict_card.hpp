#pragma once

#include <string>
#include <vector>

#include "station/gui/testing/test_session.hpp"

namespace station::gui {

/// Where the test stands, in the words that the operator reads.
struct Status {
    Text word;  ///< in capitals, to be read from across the room
    Icon icon = Icon::none;
    ImU32 background = colour::raised;
    ImU32 ink = colour::text;
    Text subject;  ///< the serial, and the class of a failure
    std::vector<Text> reasons;
    Text next;  ///< what to do now
};

Status ready_status(const Job& job);
Status running_status(const std::string& serial);
Status fault_status(const Text& fault);
Status status_of(const Job& job, const Tested& tested);

void draw_verdict(const Box& box, const Status& status);

}  // namespace station::gui
