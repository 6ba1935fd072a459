#include "server/intake/missing_values.h"

#include "server/intake/text_folding.h"
#include "tests/support/clean_csv.h"
#include "tests/support/expect.h"
#include "tests/support/workbook.h"

namespace caravan {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

std::vector<std::string> FirstColumn(const Table& table) {
  std::vector<std::string> cells;
  for (size_t row = 0; row < table.rows(); ++row) cells.emplace_back(table.cell(row, 0));
  return cells;
}

TEST(FoldText, MakesSpellingsAlikeAndKeepsOtherScripts) {
  for (const auto& [text, folded] :
       std::vector<std::pair<std::string, std::string>>{{" RÉSULTAT\u00A0\t٢ ", "resultat 2"},
                                                        {"Re\u0301gion", "region"},
                                                        {"Straße İI ı", "strasse ii i"},
                                                        {"ПОЛОЖИТЕЛЬНЫЙ Ё", "положительный е"},
                                                        {"ＭＴＢ\u3000१०–१४", "mtb 10-14"},
                                                        {"Dương Đ", "duong d"},
                                                        {"नकारात्मक が 양성", "नकारात्मक が 양성"},
                                                        {"\u200Fإيجابي", "ايجابي"}}) {
    EXPECT_EQ(FoldText(text), folded);
  }
  const Table table = Must(ReadTable("specimen;Résultat;НОМЕР\nS01;Positif;1\n", {}));
  EXPECT_EQ(Must(FindColumn(table, "", "", {"resultat"})), 1U);
  EXPECT_EQ(Must(FindColumn(table, "", "номер", {})), 2U);
}

TEST(MissingValues, ErrorsAreBlankInEveryTableAndWordsStayAsWritten) {
  const Table table = Must(ReadTable(
      "result,n\n#N/A,1\n#¡VALOR!,1\n#Н/Д,1\n#NV,1\nErr:502,1\n####,1\nN/A,1\nERROR,1\n#12,1\n",
      {}));
  EXPECT_THAT(FirstColumn(table), ElementsAre("", "", "", "", "", "", "N/A", "ERROR", "#12"));
  EXPECT_EQ(table.written(0, 0), "#N/A");
}

TEST(MissingValues, AreNoIdsStrataOrPopulations) {
  const std::string good = "id,population,stratum\na,5,North\nb,7,South\n";
  for (const std::string code : {"#N/A", "##N/A##", "#BEZUG!", "NULL", "NA", "n/a", "-", "-99"}) {
    EXPECT_THAT(CleanCsv(absl::StrCat(good, "c,3,", code)),
                HasSubstr("stratum is a missing value; fill it in. 1 row: line 4 (c: " + code));
    EXPECT_THAT(CleanCsv(absl::StrCat(good, code, ",3,North")), HasSubstr("id is a missing value"));
  }
  for (const std::string code : {"#DIV/0!", "NaN", "-9999", "999999"})
    EXPECT_THAT(CleanCsv(absl::StrCat(good, "c,", code, ",North")), HasSubstr("missing value"))
        << code;
  EXPECT_EQ(CleanCsv("id,name,population\na,NULL,5\n"), "id,name,population\na,,5\n");
  for (const std::string file : {"id,population,stratum\na,5,EU\nb,999,NA\n",
                                 "id,population,stratum\nNan,9999,None\nNa,7000,Nan\n"})
    EXPECT_EQ(CleanCsv(file), file);
}

TEST(MissingValues, NinesAreNoPositionUnlessTheyLieAmongTheRest) {
  const std::string metres = "id,population,x,y\na,5,500000,9000000\nb,7,503000,9002000\n";
  for (const char* at : {"-999999999,-999999999", "-9999,9001000", "99999,99999", "-3.4e38,1"})
    EXPECT_THAT(CleanCsv(metres + "c,3," + at), HasSubstr("missing value")) << at;
  for (const char* at : {"-999,-999", "99,99", "1,9999.99"})
    EXPECT_THAT(CleanCsv(std::string("id,population,lat,lon\na,5,") + at), HasSubstr("missing"));
  const std::string grid = "id,population,x,y\na,5,0,0\nb,7,998,998\nc,3,999,999\n";
  EXPECT_EQ(CleanCsv(grid), grid);
}

TEST(Formulas, ThatWereNeverCalculatedAreRefusedWithinTheTable) {
  const auto read = [](const std::string& rows, const char* settings) {
    return ReadTable(WorkbookOf({{"a", SheetOf("specimen,result\n" + rows)}}, "", settings), {});
  };
  const char* on_load = "<calcPr fullCalcOnLoad='1'/>";
  const std::string zero = "<c><f>X</f><v>0</v></c>";
  EXPECT_THAT(read("S1," + zero, on_load), Fails(kInvalid, "never calculated"));
  EXPECT_THAT(read("S1,<c t='str'><f>X</f></c>", ""), Fails(kInvalid, "never calculated"));
  EXPECT_THAT(read("S1,1\n<c><f>X</f><v/></c>", ""), Fails(kInvalid, "1 row: row 3"));
  EXPECT_EQ(Must(read("S1," + zero, "")).cell(0, 1), "0");
  EXPECT_EQ(Must(read("S1," + zero + "\nS2,<c><f>X</f><v>1</v></c>", on_load)).rows(), 2U);
  EXPECT_EQ(Must(read("S1,4\nTotal," + zero, on_load)).rows(), 1U);
}

TEST(RepeatGroups, LoseTheRowsOfARejectedSubmission) {
  const auto samples = [](const std::map<std::string, std::string>& texts) {
    std::map<std::string, std::string> sheets;
    for (const auto& [name, lines] : texts) sheets[name] = SheetOf(lines);
    return Must(ReadTable(WorkbookOf(sheets), {"", "", "samples"}));
  };
  const std::string kobo = "_index,_validation_status\n1,Not Approved\n2,Approved";
  const std::string child = "specimen,_index,_parent_table_name,_parent_index\n";
  for (const Table& table :
       {samples(
            {{"samples",
              "specimen,_parent_index,_submission__validation_status\nS1,1,Non approuvé\nS2,2,"}}),
        samples({{"lab", kobo}, {"samples", child + "S1,1,lab,1\nS2,2,lab,2"}}),
        samples({{"lab", kobo},
                 {"boxes", child + "B1,1,lab,2\nB2,2,lab,1"},
                 {"samples", child + "S1,1,boxes,2\nS2,2,boxes,1"}}),
        samples({{"lab", "KEY,ReviewState\nu1,rejected\nu2,approved"},
                 {"samples", "specimen,PARENT_KEY,KEY\nS1,u1,u1/1\nS2,u2,u2/1"}})}) {
    EXPECT_THAT(FirstColumn(table), ElementsAre("S2"));
    EXPECT_THAT(WarningTexts(table.notes),
                Contains(HasSubstr("rejected were left out. 1 row: row 2")));
  }
  EXPECT_THAT(WarningTexts(Must(ReadTable("specimen,PARENT_KEY\nS1,u1\n", {})).notes),
              Contains(HasSubstr("does not say whether")));
}

}  // namespace
}  // namespace caravan
