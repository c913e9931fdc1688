#include "db/records/check_pictures.hpp"

#include "db/ids.hpp"
#include "db/sqlite/ledger.hpp"
#include "db/sqlite/query.hpp"

namespace db {

void add_check_picture(Database& database, const std::string& part, const std::string& check,
                       const std::vector<std::uint8_t>& jpeg, const std::string& who) {
    Connection& connection = database.connection();
    append(connection, "check_pictures",
           {{"id", new_id()},
            {"part", part},
            {"check_name", check},
            {"who", who},
            {"station", database.station()},
            {"recorded_at",
             time_after(connection, "SELECT max(recorded_at) AS latest FROM check_pictures WHERE part = ?", {part})},
            {"bytes", jpeg.empty() ? Value() : Value(jpeg)}});
}

std::map<std::string, std::vector<std::uint8_t>> latest_check_pictures(Database& database, std::string_view part) {
    std::map<std::string, std::vector<std::uint8_t>> pictures;
    for (Query row(database.connection(), R"(
             SELECT check_name, bytes FROM check_pictures p WHERE part = ? AND bytes IS NOT NULL AND id = (
                 SELECT id FROM check_pictures WHERE part = p.part AND check_name = p.check_name AND id NOT IN left_out
                 ORDER BY recorded_at DESC, id DESC LIMIT 1))",
                   {part});
         row.next();) {
        pictures[row.text("check_name")] = row.blob("bytes");
    }
    return pictures;
}

}  // namespace db
