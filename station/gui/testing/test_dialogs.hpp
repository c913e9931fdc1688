// The questions that come up around a test.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "db/lots/status.hpp"
#include "station/gui/context.hpp"
#include "station/gui/rig.hpp"

namespace station::gui {

struct RetestQuestion {
    db::Unit unit;
    bool scanned_again = false;  ///< otherwise the operator asked to wipe and retest
    std::function<void(const std::string& reason)> retest;
    std::function<void()> finish;  ///< takes up what the unit still owes; may be empty
};

void ask_about_retest(Context& context, RetestQuestion question);

/// For a test outside a lot: the part, the purpose and a reliability test's condition.
void ask_for_part(Context& context, std::function<void(const std::string&, db::Purpose, const std::string&)> then);

/// On the rig's worker: asks the operator to read hand meters, and waits for the answer or for Stop.
std::vector<specs::Measurement> wait_for_readings(Context& context, Rig& rig, const specs::Part& part,
                                                  const std::vector<specs::Quantity>& quantities);

}  // namespace station::gui
