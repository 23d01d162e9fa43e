/* Checking a whole project against every rule. */
#ifndef AMLFS_SURVEY_PROJECT_H
#define AMLFS_SURVEY_PROJECT_H

#include "amlfs/check/check.h"

/* Add all findings on the shelf's project: its CAEX and logic documents, and its container. */
void check_project(struct checker *checker, struct logic_shelf *shelf);

#endif
