CREATE TABLE `allowances` (
	`key` text PRIMARY KEY NOT NULL,
	`ends_at` integer NOT NULL,
	`count` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `allowances_ends_at` ON `allowances` (`ends_at`);--> statement-breakpoint
CREATE TABLE `claims` (
	`endpoint_id` text NOT NULL,
	`key_hash` text NOT NULL,
	`request_id` text NOT NULL,
	`seq` integer NOT NULL,
	`event_type` text,
	`claimed_at` integer NOT NULL,
	PRIMARY KEY(`endpoint_id`, `key_hash`)
);
--> statement-breakpoint
CREATE INDEX `claims_claimed_at` ON `claims` (`claimed_at`);--> statement-breakpoint
CREATE TABLE `endpoints` (
	`id` text PRIMARY KEY NOT NULL,
	`slug` text NOT NULL,
	`key_hash` text NOT NULL,
	`name` text,
	`visibility` text NOT NULL,
	`json_only` integer DEFAULT false NOT NULL,
	`ignore_paths` text DEFAULT '[]' NOT NULL,
	`tracked_paths` text DEFAULT '[]' NOT NULL,
	`ttl_seconds` integer,
	`expires_at` integer,
	`last_seq` integer DEFAULT 0 NOT NULL,
	`request_count` integer DEFAULT 0 NOT NULL,
	`created_at` integer NOT NULL,
	`deleted_at` integer,
	`handshakes` integer DEFAULT true NOT NULL,
	`failures_left` integer DEFAULT 0 NOT NULL,
	`has_responder` integer DEFAULT false NOT NULL,
	`respond_timeout_ms` integer DEFAULT 5000 NOT NULL,
	`require_auth` integer DEFAULT false NOT NULL,
	`deduplicate` text,
	`account_id` text,
	`team_id` text,
	`suspended` integer DEFAULT false NOT NULL,
	`retention_days` integer DEFAULT 30 NOT NULL,
	`max_requests` integer DEFAULT 10000 NOT NULL,
	`storage` text DEFAULT 'server' NOT NULL,
	`path_prefix` text,
	`rate_limit_per_minute` integer,
	`rate_ends_at` integer DEFAULT 0 NOT NULL,
	`rate_count` integer DEFAULT 0 NOT NULL,
	`stored_bytes` integer DEFAULT 0 NOT NULL,
	`last_received_at` integer,
	`idle_ms` integer,
	`ttl_ends_at` integer,
	`wake_at` integer,
	`signature` text,
	`response` text
);
--> statement-breakpoint
CREATE UNIQUE INDEX `endpoints_slug_unique` ON `endpoints` (`slug`);--> statement-breakpoint
CREATE INDEX `endpoints_key_hash` ON `endpoints` (`key_hash`);--> statement-breakpoint
CREATE INDEX `endpoints_account` ON `endpoints` (`account_id`) WHERE "endpoints"."account_id" is not null;--> statement-breakpoint
CREATE INDEX `endpoints_team` ON `endpoints` (`team_id`) WHERE "endpoints"."team_id" is not null;--> statement-breakpoint
CREATE INDEX `endpoints_wake_at` ON `endpoints` (`wake_at`) WHERE "endpoints"."wake_at" is not null;--> statement-breakpoint
CREATE TABLE `requests` (
	`id` text PRIMARY KEY NOT NULL,
	`endpoint_id` text NOT NULL,
	`seq` integer NOT NULL,
	`received_at` integer NOT NULL,
	`stored_at` integer NOT NULL,
	`stored_bytes` integer NOT NULL,
	`method` text NOT NULL,
	`ip` text,
	`response_status` integer NOT NULL,
	`provider` text,
	`event_type` text,
	`subject_id` text,
	`subject_path` text,
	`signature_status` text DEFAULT 'unchecked' NOT NULL,
	`signature_reason` text,
	`rejected` integer DEFAULT false NOT NULL,
	`duplicate_of` integer,
	`published` integer DEFAULT false NOT NULL,
	`handshake_provider` text,
	`confirm_url` text,
	`body_kind` text NOT NULL,
	`body_size` integer NOT NULL,
	`decoded_size` integer,
	`body_error` text,
	`body_storage` text NOT NULL,
	`is_plain` integer DEFAULT false NOT NULL,
	`preview` text NOT NULL,
	`drift` text DEFAULT '[]' NOT NULL,
	`original_id` text,
	`reply` text,
	`path` text NOT NULL,
	`query` text NOT NULL,
	`headers` text NOT NULL,
	`reply_detail` text,
	`body` text NOT NULL,
	FOREIGN KEY (`endpoint_id`) REFERENCES `endpoints`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `requests_endpoint_seq` ON `requests` (`endpoint_id`,`seq`);--> statement-breakpoint
CREATE INDEX `requests_endpoint_event_type` ON `requests` (`endpoint_id`,`event_type`,`seq`);--> statement-breakpoint
CREATE INDEX `requests_endpoint_subject` ON `requests` (`endpoint_id`,`subject_id`,`seq`) WHERE "requests"."subject_id" is not null;--> statement-breakpoint
CREATE UNIQUE INDEX `requests_endpoint_original_id` ON `requests` (`endpoint_id`,`original_id`) WHERE "requests"."original_id" is not null;--> statement-breakpoint
CREATE TABLE `accounts` (
	`id` text PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`email` text NOT NULL,
	`email_verified` integer NOT NULL,
	`image` text,
	`is_admin` integer DEFAULT false NOT NULL,
	`active` integer DEFAULT true NOT NULL,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `accounts_email_unique` ON `accounts` (`email`);--> statement-breakpoint
CREATE INDEX `accounts_is_admin` ON `accounts` (`is_admin`);--> statement-breakpoint
CREATE TABLE `invitations` (
	`id` text PRIMARY KEY NOT NULL,
	`hash` text NOT NULL,
	`account_id` text NOT NULL,
	`team_id` text,
	`created_at` integer NOT NULL,
	`expires_at` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `invitations_hash_unique` ON `invitations` (`hash`);--> statement-breakpoint
CREATE INDEX `invitations_account` ON `invitations` (`account_id`);--> statement-breakpoint
CREATE INDEX `invitations_team` ON `invitations` (`team_id`);--> statement-breakpoint
CREATE INDEX `invitations_expires_at` ON `invitations` (`expires_at`);--> statement-breakpoint
CREATE TABLE `links` (
	`id` text PRIMARY KEY NOT NULL,
	`hash` text NOT NULL,
	`endpoint_id` text NOT NULL,
	`account_id` text,
	`name` text,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `links_hash_unique` ON `links` (`hash`);--> statement-breakpoint
CREATE INDEX `links_endpoint` ON `links` (`endpoint_id`);--> statement-breakpoint
CREATE INDEX `links_account` ON `links` (`account_id`);--> statement-breakpoint
CREATE TABLE `listeners` (
	`account_id` text NOT NULL,
	`endpoint_id` text NOT NULL,
	PRIMARY KEY(`account_id`, `endpoint_id`)
);
--> statement-breakpoint
CREATE INDEX `listeners_endpoint` ON `listeners` (`endpoint_id`);--> statement-breakpoint
CREATE TABLE `logins` (
	`id` text PRIMARY KEY NOT NULL,
	`account_id` text NOT NULL,
	`provider` text NOT NULL,
	`provider_account_id` text NOT NULL,
	`password_hash` text,
	`access_token` text,
	`refresh_token` text,
	`id_token` text,
	`access_token_expires_at` integer,
	`refresh_token_expires_at` integer,
	`scope` text,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `logins_account` ON `logins` (`account_id`);--> statement-breakpoint
CREATE TABLE `members` (
	`team_id` text NOT NULL,
	`account_id` text NOT NULL,
	`role` text NOT NULL,
	`joined_at` integer NOT NULL,
	PRIMARY KEY(`team_id`, `account_id`)
);
--> statement-breakpoint
CREATE INDEX `members_account` ON `members` (`account_id`);--> statement-breakpoint
CREATE TABLE `pairings` (
	`hash` text PRIMARY KEY NOT NULL,
	`user_code` text NOT NULL,
	`name` text NOT NULL,
	`scope` text NOT NULL,
	`expires_at` integer NOT NULL,
	`account_id` text,
	`approved` integer
);
--> statement-breakpoint
CREATE UNIQUE INDEX `pairings_user_code_unique` ON `pairings` (`user_code`);--> statement-breakpoint
CREATE INDEX `pairings_expires_at` ON `pairings` (`expires_at`);--> statement-breakpoint
CREATE TABLE `resets` (
	`id` text PRIMARY KEY NOT NULL,
	`hash` text NOT NULL,
	`account_id` text NOT NULL,
	`expires_at` integer NOT NULL,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `resets_hash` ON `resets` (`hash`);--> statement-breakpoint
CREATE INDEX `resets_expires_at` ON `resets` (`expires_at`);--> statement-breakpoint
CREATE TABLE `sessions` (
	`id` text PRIMARY KEY NOT NULL,
	`hash` text NOT NULL,
	`account_id` text NOT NULL,
	`expires_at` integer NOT NULL,
	`ip_address` text,
	`user_agent` text,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `sessions_hash_unique` ON `sessions` (`hash`);--> statement-breakpoint
CREATE INDEX `sessions_account` ON `sessions` (`account_id`);--> statement-breakpoint
CREATE INDEX `sessions_expires_at` ON `sessions` (`expires_at`);--> statement-breakpoint
CREATE TABLE `teams` (
	`id` text PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `tokens` (
	`id` text PRIMARY KEY NOT NULL,
	`hash` text NOT NULL,
	`account_id` text NOT NULL,
	`name` text NOT NULL,
	`scope` text NOT NULL,
	`endpoint_id` text,
	`created_at` integer NOT NULL,
	`expires_at` integer,
	`last_used_at` integer
);
--> statement-breakpoint
CREATE UNIQUE INDEX `tokens_hash_unique` ON `tokens` (`hash`);--> statement-breakpoint
CREATE INDEX `tokens_account` ON `tokens` (`account_id`);