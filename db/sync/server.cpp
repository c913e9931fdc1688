#include "db/sync/server.hpp"

#include <fmt/core.h>
#include <libpq-fe.h>
#include <poll.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>

#include "specs/support/c_handle.hpp"
#include "specs/support/strings.hpp"

namespace db {
namespace {

using Answer = specs::CHandle<PGresult, PQclear>;

// From PostgreSQL's catalogue of types, which libpq's headers do not bring.
enum TypeId : Oid { boolean = 16, bytea = 17, int8 = 20, int4 = 23, float8 = 701, timestamptz = 1184 };

std::string one_line(std::string text) {
    std::ranges::replace(text, '\n', ' ');
    std::erase(text, '\t');
    return specs::trim(text);
}

/// The messages never repeat the address, which may hold the password that they are about.
void require_usable(const std::string& address) {
    const auto is_set = [](const char* variable) { return std::getenv(variable) != nullptr; };
    if (address.empty() &&
        std::ranges::none_of(std::array{"PGSERVICE", "PGHOST", "PGHOSTADDR", "PGDATABASE"}, is_set)) {
        throw specs::Error(
            tr("No server is named. Give --server \"host=... dbname=... user=...\", or set PGSERVICE or PGHOST."));
    }
    const specs::CHandle<PQconninfoOption, PQconninfoFree> options(PQconninfoParse(address.c_str(), nullptr));
    if (!options) {
        throw specs::Error(
            tr("The server's address is not understood. Write \"host=... dbname=... user=...\", \"service=...\" or a "
               "postgresql:// URI."));
    }
    for (const PQconninfoOption* option = options.get(); option->keyword != nullptr; ++option) {
        if (option->val != nullptr && std::string_view(option->keyword).ends_with("password")) {
            throw specs::Error(
                tr("The server's address holds a password, where every user of this computer can read it. Put the "
                   "password in ~/.pgpass or a service file instead."));
        }
    }
}

template <typename Number>
Number number_in(std::string_view text) {
    Number number = 0;
    std::from_chars(text.data(), text.data() + text.size(), number);
    return number;
}

/// "2026-03-01 08:15:00.25+00", as the session's settings have it.
Time time_in(std::string text) {
    constexpr std::size_t to_seconds = 19;
    text.resize(std::max(to_seconds, std::min(text.size(), text.rfind('+'))));
    text.resize(to_seconds + 4, '0');
    text[to_seconds] = '.';
    return time_from_iso(text + "Z");
}

Value value_at(const PGresult* answer, int row, int column) {
    if (PQgetisnull(answer, row, column) != 0) {
        return {};
    }
    const std::string_view text = PQgetvalue(answer, row, column);
    switch (PQftype(answer, column)) {
        case boolean:
            return text == "t";
        case bytea: {
            std::size_t size = 0;
            const specs::CHandle<unsigned char, PQfreemem> bytes(
                PQunescapeBytea(reinterpret_cast<const unsigned char*>(text.data()), &size));
            return Blob(bytes.get(), bytes.get() + size);
        }
        case int4:
        case int8:
            return number_in<std::int64_t>(text);
        case float8:
            return number_in<double>(text);
        case timestamptz:
            return time_in(std::string(text));
        default:
            return text;
    }
}

std::vector<Row> rows_of(const PGresult* answer) {
    std::vector<Row> rows(PQntuples(answer));
    for (int row = 0; row < PQntuples(answer); ++row) {
        for (int column = 0; column < PQnfields(answer); ++column) {
            rows[row].push_back({PQfname(answer, column), value_at(answer, row, column)});
        }
    }
    return rows;
}

/// Lost connections, a server that is read-only for now, rollbacks for another station's sake, a server out of room, a
/// lock that is held, a server that is shutting down, and one whose disk has failed.
bool is_passing(const PGresult* answer) {
    const char* state = PQresultErrorField(answer, PG_DIAG_SQLSTATE);
    const std::string_view group = state == nullptr ? "08" : std::string_view(state, 2);
    return std::ranges::count(std::array{"08", "25", "40", "53", "55", "57", "58"}, group) > 0;
}

}  // namespace

Server::Server(ServerOptions options) : options_(std::move(options)) {
    require_usable(options_.address);
    // The address stands between the defaults, which it may change, and the encoding, which it may not.
    const std::array<const char*, 5> keys{"connect_timeout", "fallback_application_name", "dbname", "client_encoding"};
    const std::array<const char*, 5> values{"10", "lcdqc", options_.address.c_str(), "UTF8"};
    handle_ = PQconnectdbParams(keys.data(), values.data(), 1);
    try {
        if (PQstatus(handle_) != CONNECTION_OK || PQsetnonblocking(handle_, 1) != 0) {
            throw ServerUnreachable(
                fmt::format("The server cannot be reached: {} Nothing is lost; the records wait at the station.",
                            one_line(PQerrorMessage(handle_))));
        }
        PQsetNoticeProcessor(
            handle_, [](void*, const char*) {}, nullptr);
        // A station that vanishes in mid-transaction must not hold its locks for long.
        run_script(
            "SET TimeZone = UTC; SET DateStyle = ISO; SET extra_float_digits = 3; "
            "SET idle_in_transaction_session_timeout = '2min'");
        if (const std::string_view encoding = PQparameterStatus(handle_, "server_encoding");
            encoding != "UTF8" && encoding != "SQL_ASCII") {
            throw specs::Error(
                tr("The server's database is in {}, which cannot hold every name. Make one with createdb -E UTF8.",
                   encoding));
        }
    } catch (...) {
        PQfinish(handle_);
        throw;
    }
}

Server::~Server() {
    PQfinish(handle_);
}

void Server::broke_off(const std::string& cause) const {
    throw ServerUnreachable(
        fmt::format("The sync broke off: {} Nothing is lost, and the next sync goes on from here.", one_line(cause)));
}

void Server::wait_for(short events) const {
    constexpr int poll_ms = 100;
    const auto deadline = std::chrono::steady_clock::now() + options_.patience;
    pollfd socket{PQsocket(handle_), events, 0};
    do {
        if (options_.stop_asked && options_.stop_asked()) {
            broke_off("it was told to stop.");
        }
        if (std::chrono::steady_clock::now() > deadline) {
            broke_off("the server has stopped answering.");
        }
    } while (poll(&socket, 1, poll_ms) <= 0);
    if (PQconsumeInput(handle_) == 0) {
        broke_off(PQerrorMessage(handle_));
    }
}

std::vector<Row> Server::answer(int sent) {
    for (int unsent = sent == 0 ? -1 : PQflush(handle_); unsent != 0; unsent = PQflush(handle_)) {
        if (unsent < 0) {
            broke_off(PQerrorMessage(handle_));
        }
        wait_for(POLLIN | POLLOUT);
    }
    std::vector<Row> rows;
    for (;;) {
        while (PQisBusy(handle_) != 0) {
            wait_for(POLLIN);
        }
        const Answer part(PQgetResult(handle_));
        if (!part) {
            return rows;
        }
        if (PQresultStatus(part.get()) == PGRES_FATAL_ERROR) {
            if (is_passing(part.get())) {
                broke_off(PQresultErrorMessage(part.get()));
            }
            throw specs::Error(
                tr("The server refused the sync: {}. Nothing is lost. Ask its administrator to check this station's "
                   "rights in the schema lcdqc.",
                   PQresultErrorField(part.get(), PG_DIAG_MESSAGE_PRIMARY)));
        }
        rows = rows_of(part.get());
    }
}

std::vector<Row> Server::run(const std::string& sql, const std::vector<Value>& values) {
    const std::size_t count = values.size();
    std::vector<std::string> numbers(count);
    std::vector<const char*> starts(count);
    std::vector<int> lengths(count);
    std::vector<int> binary(count);
    for (std::size_t i = 0; i < count; ++i) {
        if (const auto* whole = std::get_if<std::int64_t>(&values[i].held)) {
            starts[i] = (numbers[i] = std::to_string(*whole)).c_str();
        } else if (const auto* number = std::get_if<double>(&values[i].held)) {
            starts[i] = (numbers[i] = fmt::format("{}", *number)).c_str();
        } else if (const auto* text = std::get_if<std::string>(&values[i].held)) {
            starts[i] = text->c_str();
        } else if (const auto* bytes = std::get_if<Blob>(&values[i].held)) {
            starts[i] = reinterpret_cast<const char*>(bytes->data());
            lengths[i] = static_cast<int>(bytes->size());
            binary[i] = 1;
        }
    }
    return answer(PQsendQueryParams(handle_, sql.c_str(), static_cast<int>(count), nullptr, starts.data(),
                                    lengths.data(), binary.data(), 0));
}

void Server::run_script(const std::string& sql) {
    answer(PQsendQuery(handle_, sql.c_str()));
}

}  // namespace db
