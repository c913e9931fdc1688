#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "station/gui/context.hpp"
#include "station/gui/testing/job.hpp"
#include "station/gui/testing/pace.hpp"

namespace station::gui {

/// The strip of the Test page with the job's last few units and the pace.
class RecentUnits {
public:
    explicit RecentUnits(Context& context) : context_(context) {}

    void load(const Job& job);
    void clear();
    bool empty() const { return units_.empty(); }

    /// A click opens a unit, if `may_open`. `changed` is called when it has been put right there.
    void draw(Box box, const Job& job, bool may_open, const std::function<void()>& changed);

private:
    Context& context_;
    std::vector<db::Unit> units_;  ///< the newest first
    std::optional<Pace> pace_;
    int loads_ = 0;  ///< only the last one's answer is taken
};

}  // namespace station::gui
