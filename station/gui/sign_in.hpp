#pragma once

#include <string>
#include <vector>

#include "station/gui/context.hpp"
#include "station/gui/widgets/scan_field.hpp"

namespace station::gui {

/// The page that asks who is testing. It sets Context::operator_name.
class SignIn {
public:
    explicit SignIn(Context& context) : context_(context) {}

    void enter();
    void draw(const Box& box);

private:
    void take(const std::string& name);

    Context& context_;
    ScanField name_;
    std::vector<std::string> recent_;
    std::string problem_;
};

}  // namespace station::gui
