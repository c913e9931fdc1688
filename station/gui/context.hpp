#pragma once

#include <functional>
#include <string>

#include "reports/destination.hpp"
#include "station/gui/dialogs/dialogs.hpp"
#include "station/gui/worker.hpp"
#include "station/settings.hpp"

namespace station::gui {

/// What every panel is handed.
struct Context {
    Dialogs& dialogs;
    Worker& records;  ///< for quick reading and writing
    Worker& slow;     ///< for what takes seconds, such as reports, so that it holds up nothing else
    bool simulated = false;
    std::string operator_name;
    bool has_fixture = true;  ///< a simulated one counts
    reports::Letterhead letterhead;
    Settings settings;
    std::function<void(const Settings&)> settings_saved;  ///< puts changed settings into force
};

/// One page of the window. It lives as long as the workers do, so what they hand back may use it.
class Panel {
public:
    virtual ~Panel() = default;

    /// Each time that the user turns to it: the place to load what may have changed.
    virtual void enter() {}
    virtual void leave() {}
    virtual void draw(Box box) = 0;

    /// What closing the program would lose, as a sentence; empty when nothing.
    virtual Text unsaved_work() const { return {}; }
};

}  // namespace station::gui
