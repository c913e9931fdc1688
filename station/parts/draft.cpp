#include "station/parts/draft.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "specs/checking/check_part.hpp"
#include "specs/checking/keys.hpp"
#include "specs/families.hpp"
#include "specs/format/fields.hpp"
#include "specs/format/shipped.hpp"
#include "specs/format/values.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace station {
namespace {

constexpr std::size_t most_steps = 500;

/// Gives the part the wiring of a template with its type and, if `keep_bus`, its bus.
void fit_wiring(specs::Part& part, bool keep_bus) {
    const specs::Controller chosen = part.controller;
    const specs::Part* usual = specs::find_shipped_part(specs::family_of(chosen.type).usual_part);
    if (keep_bus) {
        const auto found = std::ranges::find_if(specs::shipped_parts(), [&](const specs::Part& one) {
            return specs::is_template(one) && one.controller.type == chosen.type && one.controller.bus == chosen.bus;
        });
        usual = found == specs::shipped_parts().end() ? nullptr : &*found;
        part.controller.backpack = {};
    } else {
        part.controller = usual != nullptr ? usual->controller : specs::Controller{chosen.type};
        part.controller.chip = chosen.chip;
    }
    if (usual == nullptr) {
        return;
    }
    part.pinout = usual->pinout;
    part.timing = usual->timing;
    for (const specs::Field& field : specs::all_fields()) {
        const bool is_new =
            field.section() == "timing" || field.key == "controller.pinout" ||
            (!keep_bus && field.section() == "controller" && field.name() != "type" && field.name() != "chip");
        if (!specs::applies(field, part)) {
            part.assumed.erase(field.key);
        } else if (is_new && !field.get(part).empty()) {
            part.assumed.insert(field.key);
        }
    }
}

template <typename Item>
bool is_edited(Item before, const Item& after) {
    before.assumed = after.assumed;
    if constexpr (requires { before.rows; }) {
        before.rows = after.rows;
    }
    return before != after;
}

/// Takes the mark from the one item, or the one row of it, that an edit changed. Taking it from an item takes it from
/// its rows too.
template <typename Item>
void confirm_edits(const std::vector<Item>& before, std::vector<Item>& after) {
    if (before.size() != after.size() ||
        std::inner_product(before.begin(), before.end(), after.begin(), 0, std::plus{}, std::not_equal_to{}) != 1) {
        return;
    }
    const auto old = std::ranges::mismatch(before, after).in1;
    const auto item = after.begin() + (old - before.begin());
    if constexpr (requires { item->rows; }) {
        confirm_edits(old->rows, item->rows);
        for (specs::Row& row : item->rows) {
            row.assumed = row.assumed && !(old->assumed && !item->assumed);
        }
    }
    item->assumed = item->assumed && !is_edited(*old, *item);
}

void confirm_edits(const specs::Part& before, specs::Part& after) {
    confirm_edits(before.limits, after.limits);
    confirm_edits(before.tables, after.tables);
    confirm_edits(before.dot_tables, after.dot_tables);
    confirm_edits(before.group_rules, after.group_rules);
    confirm_edits(before.checks, after.checks);
    confirm_edits(before.reliability_tests, after.reliability_tests);
    if (before.pinout != after.pinout && before.controller == after.controller) {
        after.assumed.erase("controller.pinout");
    }
}

}  // namespace

Draft::Draft(specs::Part part, bool is_copy) : is_copy_(is_copy), original_(part), now_{std::move(part)} {
    check();
}

std::string Draft::text_at(const std::string& key, const std::string& value) const {
    if (key == typing_key_) {
        return typing_text_;
    }
    const auto mistake = now_.mistakes.find(key);
    return mistake == now_.mistakes.end() ? value : mistake->second.typed;
}

void Draft::type(const std::string& key, const std::string& typed, const Setter& set) {
    const bool continues = key == typing_key_ && typing_has_step_;
    State next = now_;
    try {
        set(next.part, typed);
        next.mistakes.erase(key);
    } catch (const specs::Error& error) {
        next.part = continues ? past_.back().part : now_.part;  // not the "1,25" on the way to "1,250"
        next.mistakes[key] = {typed, error.text()};
    }

    typing_has_step_ = advance(std::move(next), continues) || continues;
    typing_key_ = key;
    typing_text_ = typed;
}

void Draft::finish_typing() {
    typing_key_.clear();
}

void Draft::type_field(const std::string& key, const std::string& typed) {
    type(key, typed, [&](specs::Part& part, const std::string& text) {
        specs::field_at(key)->set(part, text);
        if (part.controller.type != now_.part.controller.type || part.controller.bus != now_.part.controller.bus) {
            fit_wiring(part, part.controller.type == now_.part.controller.type);
        }
        if (is_copy_) {
            part.assumed.erase(key);
        }
        if (!part.display.backlit && now_.part.display.backlit) {
            part.supply = {.logic_v = part.supply.logic_v};
            std::erase_if(part.limits,
                          [](const specs::Limit& limit) { return specs::is_of_backlight(limit.quantity); });
        }
    });
}

void Draft::type_limit(specs::Quantity quantity, std::optional<double> specs::Limit::*bound, const std::string& key,
                       const std::string& typed) {
    type(key, typed, [&](specs::Part& part, const std::string& text) {
        auto limit = std::ranges::lower_bound(part.limits, quantity, {}, &specs::Limit::quantity);
        if (part.limit_for(quantity) == nullptr) {
            // Retyping a limit's only number empties it for a moment, which must not cost it its class.
            const specs::Limit* before = past_.empty() ? nullptr : past_.back().part.limit_for(quantity);
            specs::Limit fresh{quantity};
            fresh.severity = before == nullptr ? fresh.severity : before->severity;
            fresh.assumed = before != nullptr && before->assumed && !is_copy_;
            fresh.required = before != nullptr && before->required;
            limit = part.limits.insert(limit, fresh);
        }
        (*limit).*bound = specs::parse_optional_number(text, specs::unit_of(quantity));
        if (!limit->judges() && !limit->typical) {
            part.limits.erase(limit);
        }
    });
}

void Draft::type_table_name(std::size_t table, const std::string& typed) {
    type(specs::key_at("table", table) + ".name", typed, [&](specs::Part& part, const std::string& text) {
        const std::string name = specs::trim(text);
        const specs::Table* namesake = part.table_named(name);
        if (name.empty() || (namesake != nullptr && namesake != &part.tables.at(table))) {
            throw specs::Error(name.empty() ? tr("A table needs a name.") : tr("Another table has that name."));
        }
        specs::rename_in_references(part, std::exchange(part.tables.at(table).name, name), name);
    });
}

void Draft::change(const Change& change) {
    finish_typing();
    State next = now_;
    change(next.part);
    advance(std::move(next), false);
}

void Draft::remove(const std::string& list, std::size_t index, const Change& change) {
    finish_typing();
    State next{now_.part};
    change(next.part);
    for (const auto& [key, mistake] : now_.mistakes) {
        const std::optional<std::size_t> entry = specs::index_in(key, list);
        if (!entry || *entry < index) {
            next.mistakes[key] = mistake;
        } else if (*entry > index) {
            next.mistakes[specs::key_at(list, *entry - 1) + key.substr(key.find(']') + 1)] = mistake;
        }
    }
    advance(std::move(next), false);
}

bool Draft::advance(State next, bool continues_step) {
    if (next == now_) {
        return false;
    }
    if (is_copy_) {
        confirm_edits(now_.part, next.part);
    }
    if (!continues_step) {
        past_.push_back(std::move(now_));
        past_.erase(past_.begin(), past_.begin() + (past_.size() > most_steps ? 1 : 0));
    }
    now_ = std::move(next);
    future_.clear();
    check();
    return true;
}

void Draft::travel(std::vector<State>& from, std::vector<State>& to) {
    finish_typing();
    if (!from.empty()) {
        to.push_back(std::exchange(now_, std::move(from.back())));
        from.pop_back();
        check();
    }
}

void Draft::undo() {
    travel(past_, future_);
}

void Draft::redo() {
    travel(future_, past_);
}

void Draft::check() {
    problems_.clear();
    for (const auto& [key, mistake] : now_.mistakes) {
        problems_.push_back({true, key, mistake.message});
    }
    for (specs::Problem& problem : specs::check_part(now_.part)) {
        if (!now_.mistakes.contains(problem.key)) {
            problems_.push_back(std::move(problem));
        }
    }
}

std::vector<specs::Problem> Draft::problems_under(std::string_view key) const {
    std::vector<specs::Problem> found;
    std::ranges::copy_if(problems_, std::back_inserter(found),
                         [&](const specs::Problem& problem) { return specs::is_under(problem.key, key); });
    return found;
}

specs::Part copy_of(specs::Part part) {
    part.number = part.maker = part.description = part.source = "";
    for (const specs::Field& field : specs::all_fields()) {
        if (!field.section().empty() && specs::applies(field, part) && !field.get(part).empty()) {
            part.assumed.insert(field.key);
        }
    }
    const auto assume = [](auto& items) { std::ranges::for_each(items, [](auto& item) { item.assumed = true; }); };
    assume(part.limits);
    assume(part.tables);
    assume(part.dot_tables);
    assume(part.group_rules);
    assume(part.checks);
    assume(part.reliability_tests);
    std::ranges::for_each(part.tables, assume, &specs::Table::rows);
    std::ranges::for_each(part.checks, assume, &specs::OperatorCheck::rows);
    return part;
}

}  // namespace station
