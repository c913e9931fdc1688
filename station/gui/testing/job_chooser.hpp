#pragma once

#include <vector>

#include "station/gui/testing/test_session.hpp"

namespace station::gui {

/// What the Test page shows until it is known what to test: the open lots, and the ways to start anew.
class JobChooser {
public:
    JobChooser(Context& context, TestSession& session) : context_(context), session_(session) {}

    void load();
    void draw(Box box);

private:
    Context& context_;
    TestSession& session_;
    std::vector<db::LotStatus> open_lots_;
    std::size_t current_ = 0;
};

}  // namespace station::gui
