#include "station/lots/suppliers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "db/hinted_error.hpp"
#include "db/names.hpp"
#include "specs/support/strings.hpp"
#include "station/lots/switching.hpp"

namespace station {
namespace {

using Characters = std::vector<std::string>;
using SupplierKind = db::SupplierAct::Kind;

/// The characters of a name, without the words that only say what kind of company it is.
Characters distinctive_part(const std::vector<std::string>& words) {
    constexpr std::array legal_words{"co",      "company", "corp", "corporation", "gmbh", "inc",
                                     "limited", "llc",     "ltd",  "plc",         "the"};
    constexpr std::array legal_endings{"公司", "责任", "責任", "有限", "股份"};
    std::string text;
    for (const std::string& word : words) {
        text += std::ranges::count(legal_words, word) == 0 ? word : "";
    }
    for (const std::string_view ending : legal_endings) {
        text.resize(text.size() - (text.ends_with(ending) ? ending.size() : 0));
    }
    const std::vector<std::string_view> characters = specs::characters_of(text);
    return {characters.begin(), characters.end()};
}

/// Insertions, deletions, changes and exchanges of neighbours.
std::size_t edits_between(const Characters& a, const Characters& b) {
    std::vector edits(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
    std::iota(edits[0].begin(), edits[0].end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        edits[i][0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            edits[i][j] = std::min(
                {edits[i - 1][j] + 1, edits[i][j - 1] + 1, edits[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                edits[i][j] = std::min(edits[i][j], edits[i - 2][j - 2] + 1);
            }
        }
    }
    return edits.back().back();
}

bool ends_in_a_label(const std::vector<std::string>& words) {
    return words.size() > 1 &&
           (words.back().size() == 1 || words.back().find_first_not_of("0123456789") == std::string::npos);
}

db::Supplier known_supplier(db::Database& database, std::string_view name) {
    const db::SupplierList list(database);
    if (const db::Supplier* supplier = list.find(db::required_name(name, tr("The supplier")))) {
        return *supplier;
    }
    throw db::HintedError(tr("There is no supplier {}.", specs::in_quotes(name)), "`lcdqc supplier list` shows them.");
}

void record_supplier_act(db::Database& database, const Engineer& by, db::SupplierAct act, std::string_view reason) {
    act.who = by.name();
    act.reason = db::required_remark(reason, tr("The reason"));
    const Text standard = act.standard ? label_of(*act.standard) : tr("each part's own");
    by.log(database, fmt::format("supplier_{}", name_of(act.kind)), act.name,
           act.kind == SupplierKind::merge      ? tr("into {}: {}", act.target, act.reason)
           : act.kind == SupplierKind::standard ? tr("{}: {}", standard, act.reason)
                                                : Text(act.reason));
    db::add_supplier_act(database, act);
}

}  // namespace

bool are_alike(std::string_view name, std::string_view other) {
    const std::vector<std::string> words = db::words_of_name(name);
    const std::vector<std::string> other_words = db::words_of_name(other);
    if (ends_in_a_label(words) && ends_in_a_label(other_words) && words.back() != other_words.back()) {
        return false;
    }
    Characters shorter = distinctive_part(words);
    Characters longer = distinctive_part(other_words);
    if (shorter.size() > longer.size()) {
        std::swap(shorter, longer);
    }
    // A Chinese character says as much as two or three letters.
    const bool is_a_name = shorter.size() >= 4 || (shorter.size() >= 2 && shorter.front().size() >= 3);
    const std::size_t slips = shorter.size() >= 10 ? 2 : shorter.size() >= 4 ? 1 : 0;
    return !shorter.empty() &&
           (edits_between(shorter, longer) <= slips ||
            (is_a_name && std::search(longer.begin(), longer.end(), shorter.begin(), shorter.end()) != longer.end()));
}

std::vector<std::string> suppliers_like(db::Database& database, std::string_view name, bool simulated) {
    const db::SupplierList list(database);
    const db::Supplier* known = list.find(name);
    std::vector<std::string> names;
    // A name that only the simulator has had is no real supplier yet.
    if (known != nullptr && (known->real || simulated)) {
        return names;
    }
    for (const db::Supplier& supplier : list.all(simulated)) {
        if (std::ranges::any_of(supplier.all_names(),
                                [&](const std::string& other) { return are_alike(name, other); })) {
            names.push_back(supplier.name);
        }
    }
    return names;
}

std::string supplier_for_lot(db::Database& database, const db::Source& source, bool is_new) {
    const std::string name = db::required_name(source.supplier, tr("The supplier"));
    const std::vector<std::string> alike = suppliers_like(database, name, source.simulated);
    if (!alike.empty() && !is_new) {
        throw db::HintedError(
            tr("There is no supplier {} yet. Is it {}? Give that name, or say that this is a new supplier.",
               specs::in_quotes(name), specs::list_or(verbatim(alike))),
            "--new-supplier says so.");
    }
    for (const std::string& known : alike) {
        const db::History history = supplier_history(database, {known, source.part, source.simulated});
        if (history.major.strictness == specs::Strictness::tightened ||
            history.minor.strictness == specs::Strictness::tightened) {
            throw specs::Error(
                tr("{} is like {}, whose lots of {} are on tightened inspection or discontinued. An engineer "
                   "must add it to the suppliers first.",
                   specs::in_quotes(name), known, source.part));
        }
    }
    return db::SupplierList(database).name_for(name);
}

void add_supplier(db::Database& database, const Engineer& by, std::string_view name, std::string_view reason) {
    db::Transaction transaction(database);
    const db::SupplierList list(database);
    const std::string clean = db::required_name(name, tr("The supplier"));
    if (const db::Supplier* known = list.find(clean); known != nullptr && known->real) {
        throw specs::Error(tr("{} is on the list already, as {}.", specs::in_quotes(clean), known->name));
    }
    record_supplier_act(database, by, {SupplierKind::add, clean}, reason);
    transaction.commit();
}

void merge_suppliers(db::Database& database, const Engineer& by, std::string_view name, std::string_view into,
                     std::string_view reason) {
    db::Transaction transaction(database);
    const db::Supplier kept = known_supplier(database, into);
    const db::SupplierList list(database);
    const db::Supplier* known = list.find(name);
    const db::Supplier merged = known != nullptr ? *known : db::Supplier{db::required_name(name, tr("The supplier"))};
    if (merged.name == kept.name) {
        throw specs::Error(tr("{} is {} already.", specs::in_quotes(name), kept.name));
    }
    // Each of its names, so that the server's views need follow no chain.
    for (const std::string& alias : merged.all_names()) {
        record_supplier_act(database, by, {SupplierKind::merge, alias, kept.name}, reason);
    }
    if (merged.standard && !kept.standard) {
        record_supplier_act(database, by, {SupplierKind::standard, kept.name, "", merged.standard}, reason);
    }
    transaction.commit();
}

void split_supplier(db::Database& database, const Engineer& by, std::string_view alias, std::string_view reason) {
    db::Transaction transaction(database);
    const db::Supplier supplier = known_supplier(database, alias);
    if (db::supplier_key(alias) == db::supplier_key(supplier.name)) {
        throw specs::Error(tr("{} is no alias: it is the name {} itself.", specs::in_quotes(alias), supplier.name));
    }
    record_supplier_act(database, by, {SupplierKind::split, db::clean_name(alias, tr("The supplier"))}, reason);
    transaction.commit();
}

void set_supplier_standard(db::Database& database, const Engineer& by, std::string_view name,
                           std::optional<specs::Standard> standard, std::string_view reason) {
    db::Transaction transaction(database);
    record_supplier_act(database, by, {SupplierKind::standard, known_supplier(database, name).name, "", standard},
                        reason);
    transaction.commit();
}

}  // namespace station
