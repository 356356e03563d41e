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
CREATE INDEX `requests_endpoint_received_at` ON `requests` (`endpoint_id`,`received_at`);--> statement-breakpoint
CREATE INDEX `requests_endpoint_event_type` ON `requests` (`endpoint_id`,`event_type`,`seq`);--> statement-breakpoint
CREATE INDEX `requests_endpoint_subject` ON `requests` (`endpoint_id`,`subject_id`,`seq`) WHERE "requests"."subject_id" is not null;--> statement-breakpoint
CREATE UNIQUE INDEX `requests_endpoint_original_id` ON `requests` (`endpoint_id`,`original_id`) WHERE "requests"."original_id" is not null;