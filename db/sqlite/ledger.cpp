#include "db/sqlite/ledger.hpp"

#include <fmt/core.h>
#include <sodium.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "db/database.hpp"
#include "db/ids.hpp"
#include "db/sqlite/query.hpp"
#include "db/sqlite/wordings.hpp"
#include "specs/support/strings.hpp"

namespace db {
namespace {

/// BLAKE2b of a sequence of numbers and byte strings, whatever the computer's byte order.
class Hash {
public:
    Hash() {
        start_sodium();
        crypto_generichash_init(&state_, nullptr, 0, crypto_generichash_BYTES_MIN);
    }

    void add_number(std::uint64_t number) {
        std::array<unsigned char, 8> bytes{};
        for (std::size_t i = 0; i < bytes.size(); ++i) {
            bytes[i] = static_cast<unsigned char>(number >> (8 * i));
        }
        crypto_generichash_update(&state_, bytes.data(), bytes.size());
    }

    template <typename Bytes>
    void add_bytes(const Bytes& bytes) {
        add_number(bytes.size());
        crypto_generichash_update(&state_, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
    }

    /// The first 56 bits, so that it is a positive number in any SQL.
    std::int64_t finish() {
        std::array<unsigned char, crypto_generichash_BYTES_MIN> bytes{};
        crypto_generichash_final(&state_, bytes.data(), bytes.size());
        std::int64_t number = 0;
        for (std::size_t i = 0; i < 7; ++i) {
            number = number << 8 | bytes[i];
        }
        return number;
    }

private:
    crypto_generichash_state state_{};
};

void mend(Field& field) {
    if (auto* text = std::get_if<std::string>(&field.value.held)) {
        const bool utf8 = specs::is_utf8(*text);
        std::ranges::replace_if(
            *text, [utf8](unsigned char c) { return c == 0 || (c >= 0x80 && !utf8); }, '?');
    } else if (const auto* number = std::get_if<double>(&field.value.held); number && !std::isfinite(*number)) {
        throw specs::Error(tr("The {} of a record is not a number, so it was not stored.", field.column));
    }
}

void insert(Connection& connection, std::string_view ledger, std::int64_t seal, Row row) {
    std::string columns = "seal";
    std::string marks = "?";
    std::vector<Value> values{seal};
    for (Field& field : row) {
        columns += ", " + field.column;
        marks += ", ?";
        values.push_back(std::move(field.value));
    }
    connection.run(fmt::format("INSERT INTO {} ({}) VALUES ({})", ledger, columns, marks), std::move(values));
}

}  // namespace

const std::vector<std::string>& ledgers() {
    static const std::vector<std::string> names{
        "wordings",     "spec_revisions", "accounts",       "suppliers",  "lots",        "lot_corrections",
        "results",      "findings",       "evidence",       "amendments", "photographs", "lot_standings",
        "lot_closures", "lot_rulings",    "switching_acts", "documents",  "audit_log",   "check_pictures"};
    return names;
}

bool is_local_column(std::string_view column) {
    return column == "seq" || column == "received";
}

std::int64_t seal_of(const Row& row) {
    std::vector<const Field*> fields;
    for (const Field& field : row) {
        if (!field.value.is_null() && !is_local_column(field.column) && field.column != "seal") {
            fields.push_back(&field);
        }
    }
    std::sort(fields.begin(), fields.end(), [](const Field* a, const Field* b) { return a->column < b->column; });
    Hash hash;
    for (const Field* field : fields) {
        hash.add_bytes(field->column);
        const auto& held = field->value.held;
        if (const auto* whole = std::get_if<std::int64_t>(&held)) {
            hash.add_number(static_cast<std::uint64_t>(*whole));
        } else if (const auto* number = std::get_if<double>(&held)) {
            hash.add_number(std::bit_cast<std::uint64_t>(*number));
        } else if (const auto* text = std::get_if<std::string>(&held)) {
            hash.add_bytes(*text);
        } else {
            hash.add_bytes(std::get<Blob>(held));
        }
    }
    return hash.finish();
}

void append(Connection& connection, std::string_view ledger, Row row) {
    std::ranges::for_each(row, mend);
    const std::int64_t seal = seal_of(row);
    std::optional<Row> wording = wording_row(ledger, seal, row);
    if (!wording || connection.integer("SELECT 1 FROM wordings WHERE id = ?", {seal}) != 0) {
        insert(connection, ledger, seal, std::move(row));
        return;
    }
    Transaction both(connection);
    insert(connection, ledger, seal, std::move(row));
    append(connection, "wordings", std::move(*wording));
    both.commit();
}

Time time_after(Connection& connection, const std::string& sql, std::vector<Value> values) {
    Query row(connection, sql, std::move(values));
    row.next();
    return row.is_null("latest") ? now() : std::max(now(), row.time("latest") + std::chrono::milliseconds(1));
}

}  // namespace db
