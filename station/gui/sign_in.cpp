#include "station/gui/sign_in.hpp"

#include <algorithm>

#include "db/names.hpp"
#include "db/records/results.hpp"
#include "specs/support/error.hpp"
#include "station/access/operators.hpp"

namespace station::gui {
namespace {

constexpr std::size_t most_recent_names = 4;
constexpr int results_to_look_through = 1'000;

std::vector<std::string> recent_operators(db::Database& database) {
    std::vector<std::string> names;
    for (const db::ResultSummary& result : db::find_results(database, {}, results_to_look_through)) {
        if (names.size() < most_recent_names && !result.operator_name.empty() &&
            std::ranges::count(names, result.operator_name) == 0) {
            names.push_back(result.operator_name);
        }
    }
    return names;
}

}  // namespace

std::vector<Text> language_names() {
    std::vector<Text> names(specs::all_languages.size());
    std::ranges::transform(specs::all_languages, names.begin(), [](auto one) { return verbatim(own_name_of(one)); });
    return names;
}

void SignIn::recall_language() {
    context_.records.run(
        [name = context_.operator_name](db::Database& database) { return language_of(database, name); },
        [](std::optional<specs::Language> known) { speak(known.value_or(language())); });
}

void SignIn::choose_language(specs::Language chosen) {
    speak(chosen);
    language_chosen_ = context_.operator_name.empty();
    if (!language_chosen_) {
        context_.records.run(
            [name = context_.operator_name, chosen](db::Database& database) { set_language(database, name, chosen); },
            [] {});
    }
}

void SignIn::enter() {
    context_.records.run(recent_operators, [this](std::vector<std::string> names) { recent_ = std::move(names); });
}

void SignIn::take(const std::string& name) {
    try {
        context_.operator_name = db::clean_name(name, tr("The operator's name"));
        problem_.clear();
        if (language_chosen_) {
            choose_language(language());
        } else {
            recall_language();
        }
    } catch (const specs::Error& error) {
        problem_ = error.text();
    }
}

void SignIn::draw(const Box& box) {
    const float height = 304.0F + (recent_.empty() ? 0.0F : 140.0F) + (problem_.empty() ? 0.0F : 70.0F);
    const Box card = box_around(box.centre(), px(700, height));
    fill(card, colour::card);
    const Area area("sign in", card.inset(px(36), px(32)));
    if (auto chosen = static_cast<std::size_t>(language()); segments(chosen, language_names(), fill_width)) {
        choose_language(specs::all_languages.at(chosen));
    }
    space(24);
    text(tr("Who is testing?"), Face::figure);
    text(tr("Your name goes on each result that you record."), Face::body, colour::muted);
    space(28);
    Box row = remaining_box().cut_top(px(60));
    const Box go = row.cut_right(px(190));
    if (const auto name = name_.draw("Operator", row, tr("Scan your badge, or type your name"), Icon::person)) {
        take(*name);
    }
    if (button_in(go, tr("Continue"), {.look = Look::primary, .key = Key::enter, .enabled = !name_.text().empty()})) {
        take(name_.take());
    }
    if (!problem_.empty()) {
        notice(problem_, colour::bad);
    }
    if (!recent_.empty()) {
        space(20);
        caption(tr("Recent operators"));
    }
    const float half = share_of_row(2);
    for (std::size_t i = 0; i < recent_.size(); ++i) {
        if (i % 2 == 1) {
            ImGui::SameLine();
        }
        if (button({recent_[i], "recent"}, {.width = half})) {
            take(recent_[i]);
        }
    }
}

}  // namespace station::gui
