#include "specs/support/strings.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/password.hpp"
#include "station/cli/record_options.hpp"
#include "station/cli/terminal.hpp"
#include "station/lots/suppliers.hpp"

namespace station::cli {
namespace {

Answer supplier_list(db::Database& database, bool simulated) {
    Rows rows{{"Supplier", "Standard", "Also known as"}};
    nlohmann::json list = nlohmann::json::array();
    for (const db::Supplier& supplier : db::SupplierList(database).all(simulated)) {
        rows.push_back({supplier.name, supplier.standard ? label_of(*supplier.standard).english() : "each part's own",
                        specs::join_words(supplier.aliases)});
        list.push_back(
            {{"name", supplier.name},
             {"aliases", supplier.aliases},
             {"standard", supplier.standard ? nlohmann::json(name_of(*supplier.standard)) : nlohmann::json()}});
    }
    return {list.empty() ? "There is no supplier yet. Opening a lot makes one." : columns(rows), {{"suppliers", list}}};
}

using SupplierChange = std::function<void(db::Database&, const Engineer&, const Arguments&)>;

Command supplier_command(std::string name, std::string help, std::vector<Option> options, SupplierChange change) {
    options.push_back({"--reason", "TEXT", "Why", true});
    return {std::move(name), std::move(help), with_engineer_options(with_settings_option(std::move(options))),
            [change = std::move(change)](const Arguments& arguments) {
                db::Database database = station_database(arguments);
                change(database, sign_in(database, arguments), arguments);
                return supplier_list(database, false);
            }};
}

}  // namespace

std::vector<Command> supplier_commands() {
    const Option name{"NAME", "NAME", "The supplier", true};
    return {
        {"supplier", "The supplier list, with each one's other names and its standard"},
        {"supplier list",
         "List the suppliers",
         {{"--sim", "", "Those of simulated lots"}},
         [](const Arguments& arguments) {
             db::Database database = records_to_read(arguments);
             return supplier_list(database, arguments.has("--sim"));
         }},
        supplier_command("supplier add", "As an engineer, add a supplier before its first lot", {name},
                         [](db::Database& database, const Engineer& by, const Arguments& given) {
                             add_supplier(database, by, given.text("NAME"), given.text("--reason"));
                         }),
        supplier_command(
            "supplier merge", "As an engineer, make a name an alias of a supplier, with any lots that it has",
            {{"NAME", "NAME", "The alias, or the supplier that ends", true},
             {"--into", "NAME", "The supplier that stays", true}},
            [](db::Database& database, const Engineer& by, const Arguments& given) {
                merge_suppliers(database, by, given.text("NAME"), given.text("--into"), given.text("--reason"));
            }),
        supplier_command("supplier split", "As an engineer, make an alias a supplier of its own again",
                         {{"NAME", "NAME", "The alias", true}},
                         [](db::Database& database, const Engineer& by, const Arguments& given) {
                             split_supplier(database, by, given.text("NAME"), given.text("--reason"));
                         }),
        supplier_command(
            "supplier standard", "As an engineer, set the sampling standard of a supplier's contract",
            {name,
             {"--standard", "S", "mil-std-105e, z1.4, iso-2859-1, gb-t-2828.1, c0, or part for each part's own", true}},
            [](db::Database& database, const Engineer& by, const Arguments& given) {
                const std::string typed = given.text("--standard");
                set_supplier_standard(
                    database, by, given.text("NAME"),
                    specs::same_name(typed, "part") ? std::nullopt : std::optional(specs::parse_standard(typed)),
                    given.text("--reason"));
            }),
    };
}

}  // namespace station::cli
