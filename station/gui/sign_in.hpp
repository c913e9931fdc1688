#pragma once

#include <string>
#include <vector>

#include "station/gui/context.hpp"
#include "station/gui/widgets/scan_field.hpp"

namespace station::gui {

/// The languages as their readers name them, in the order of specs::all_languages.
std::vector<Text> language_names();

/// The page that asks who is testing. It sets Context::operator_name.
class SignIn {
public:
    explicit SignIn(Context& context) : context_(context) {}

    void enter();
    void draw(const Box& box);

    /// Switches the window to the language that this operator last chose, if any.
    void recall_language();

    /// Switches the window to it, and remembers it for the operator who is signed in or signs in next.
    void choose_language(specs::Language chosen);

private:
    void take(const std::string& name);

    Context& context_;
    ScanField name_{true};
    std::vector<std::string> recent_;
    Text problem_;
    bool language_chosen_ = false;  ///< on this page, so it goes before the one that is remembered
};

}  // namespace station::gui
