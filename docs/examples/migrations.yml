# Plans on each pull request, and migrates on merge. docs/pipelines.md says how to set it up.
name: Migrations

on:
  pull_request:
    paths: [migrations/**, emberway.yaml]
  push:
    branches: [main]
    paths: [migrations/**, emberway.yaml]

permissions: {}

jobs:
  plan:
    # A plan runs the pull request's code with access to your data, so a fork gets none.
    if: github.event_name == 'pull_request' && github.event.pull_request.head.repo.full_name == github.repository
    runs-on: ubuntu-latest
    permissions:
      contents: read
      id-token: write
      pull-requests: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: {distribution: temurin, java-version: 17}
      - uses: actions/setup-node@v4
        with: {node-version: 22}
      - run: npm ci
      - uses: google-github-actions/auth@v2
        with:
          workload_identity_provider: ${{ vars.WORKLOAD_IDENTITY_PROVIDER }}
          service_account: ${{ vars.PLAN_ACCOUNT }}
      - run: npx --no -- emberway plan --env prod --reports plan.md,plan.html,plan.json
      - name: Comment, also if the real run would fail
        if: ${{ !cancelled() && hashFiles('plan.md') != '' }}
        env:
          GH_TOKEN: ${{ github.token }}
          NUMBER: ${{ github.event.pull_request.number }}
        run: gh pr comment "$NUMBER" --body-file plan.md
      # These two show stored values to everyone who can read the repository.
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() && hashFiles('plan.json') != '' }}
        with:
          name: plan
          path: |
            plan.html
            plan.json
          retention-days: 14

  migrate:
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    environment: production
    concurrency: {group: migrate, cancel-in-progress: false}
    permissions:
      actions: read
      contents: read
      id-token: write
      pull-requests: read
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: {distribution: temurin, java-version: 17}
      - uses: actions/setup-node@v4
        with: {node-version: 22}
      - run: npm ci
      - name: Fetch the plan that was reviewed
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          head=$(gh api "repos/$GITHUB_REPOSITORY/commits/$GITHUB_SHA/pulls" --jq '.[0].head.sha')
          : "${head:?This commit belongs to no pull request, so it has no plan.}"
          run=$(gh run list --workflow migrations.yml --event pull_request --commit "$head" \
            --status success --json databaseId --jq '.[0].databaseId')
          gh run download "${run:?The pull request has no plan that passed.}" --name plan --dir reviewed
      - uses: google-github-actions/auth@v2
        with:
          workload_identity_provider: ${{ vars.WORKLOAD_IDENTITY_PROVIDER }}
          service_account: ${{ vars.MIGRATE_ACCOUNT }}
      - run: npx --no -- emberway migrate --env prod --approved-plan reviewed/plan.json
