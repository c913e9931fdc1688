// The questions that come up around a test.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "db/lots/status.hpp"
#include "station/gui/context.hpp"
#include "station/gui/rig.hpp"
#include "station/gui/testing/task.hpp"

namespace station::gui {

/// The reason for a retest that the station itself can check.
constexpr Phrase glass_wiped = phrase("Glass wiped");

struct RetestQuestion {
    db::Unit unit;
    bool scanned_again = false;  ///< otherwise the operator asked for a retest
    bool may_be_dirty = false;
    std::function<void(const Text& reason)> retest;
    std::function<void()> finish;  ///< takes up what the unit still owes; may be empty
};

void ask_about_retest(Context& context, RetestQuestion question);

/// For tests outside a lot.
void ask_for_task(Context& context, std::function<void(const Task&)> then);

/// For a unit that is inspected by eye: whatever a hand meter can read, and the part limits.
void ask_for_readings(Context& context, const specs::Part& part, const std::vector<specs::Measurement>& so_far,
                      std::function<void(std::vector<specs::Measurement>)> then);

/// On the rig's worker: asks the operator to read hand meters, and waits for the answer or for Stop.
std::vector<specs::Measurement> wait_for_readings(Context& context, Rig& rig, const specs::Part& part,
                                                  const std::vector<specs::Quantity>& quantities);

}  // namespace station::gui
