caravan_program(roads_bench SOURCES bench/made_up_extract.cc bench/roads_bench.cc USES caravan_survey)
