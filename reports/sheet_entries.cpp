#include "reports/sheet_entries.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "db/hinted_error.hpp"
#include "db/names.hpp"
#include "db/records/documents.hpp"
#include "specs/support/error.hpp"

namespace reports {
namespace {

constexpr int entries_format = 1;

void add_readings(const nlohmann::json& stored, std::size_t sample, FirstArticle& sheet) {
    for (const auto& [name, value] : stored.items()) {
        const specs::Quantity quantity = specs::quantity_named(name).value();
        // A later test that measured it comes before what was typed.
        if (std::ranges::count(sheet.samples[sample].measurements, quantity, &specs::Measurement::quantity) == 0) {
            std::vector<std::optional<double>>& values = sheet.request.readings[quantity];
            values.resize(sheet.samples.size());
            values[sample] = values[sample].value_or(value.get<double>());
        }
    }
}

/// False when they are of other samples altogether.
bool add_entries(const nlohmann::json& body, FirstArticle& sheet) {
    std::size_t shared = 0;
    for (std::size_t i = 0; i < sheet.samples.size(); ++i) {
        for (const auto& [serial, readings] : body.at("samples").items()) {
            if (db::name_key(serial) == db::name_key(sheet.samples[i].serial)) {
                add_readings(readings, i, sheet);
                ++shared;
            }
        }
    }
    if (shared == 0) {
        return false;
    }
    for (const auto& [item, ok] : body.at("marks").items()) {
        // An OK says nothing of a sample that has joined since. An NG still holds.
        if (!ok.get<bool>() || shared == sheet.samples.size()) {
            sheet.request.by_eye.emplace(parse_sheet_item(item), ok.get<bool>());
        }
    }
    for (const auto& [key, text] :
         {std::pair{"customer", &sheet.request.customer}, {"remarks", &sheet.request.remarks}}) {
        if (text->empty()) {
            *text = body.at(key);
        }
    }
    return true;
}

}  // namespace

bool has_entries(const FirstArticleRequest& request) {
    return request.afresh || !request.readings.empty() || !request.by_eye.empty() || !request.customer.empty() ||
           !request.remarks.empty();
}

void store_entries(db::Database& database, const FirstArticleRequest& typed, const FirstArticle& sheet,
                   const std::string& author) {
    nlohmann::json body{{"afresh", typed.afresh},
                        {"customer", typed.customer.empty() ? "" : sheet.request.customer},
                        {"remarks", typed.remarks.empty() ? "" : sheet.request.remarks},
                        {"marks", nlohmann::json::object()}};
    for (const auto& [item, ok] : typed.by_eye) {
        body["marks"][std::string(name_of(item))] = ok;
    }
    for (std::size_t i = 0; i < sheet.samples.size(); ++i) {
        nlohmann::json& readings = body["samples"][sheet.samples[i].serial] = nlohmann::json::object();
        for (const auto& [quantity, values] : typed.readings) {
            if (i < values.size() && values[i]) {
                readings[std::string(specs::name_of(quantity))] = *values[i];
            }
        }
    }
    db::add_document(database, {db::DocumentKind::first_article, sheet.spec.part.number, sheet.simulated,
                                entries_format, body.dump(), db::clean_name(author, tr("The operator's name"))});
}

void add_stored_entries(db::Database& database, FirstArticle& sheet) {
    if (sheet.request.afresh) {
        return;
    }
    const std::string& part = sheet.spec.part.number;
    for (const db::Document& document :
         db::documents(database, db::DocumentKind::first_article, part, sheet.simulated)) {
        if (document.format > entries_format) {
            throw specs::Error(tr("A newer lcdqc stored the approval sheet of {}. Update this one.", part));
        }
        try {
            const nlohmann::json body = nlohmann::json::parse(document.body);
            if (add_entries(body, sheet) && body.at("afresh").get<bool>()) {
                return;
            }
        } catch (const std::exception&) {
            throw db::HintedError(
                tr("The stored approval sheet of {} is damaged. Start it afresh, and type it again.", part),
                "--afresh does that.");
        }
    }
}

}  // namespace reports
