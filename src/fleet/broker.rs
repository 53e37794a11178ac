//! One connection to RabbitMQ, and publishing that knows whether a message arrived.

use std::pin::pin;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use lapin::message::Delivery;
use lapin::options::{BasicAckOptions, BasicGetOptions, BasicPublishOptions, QueueDeclareOptions};
use lapin::protocol::{AMQPErrorKind, AMQPSoftError};
use lapin::tcp::OwnedTLSConfig;
use lapin::types::FieldTable;
use lapin::uri::{AMQPScheme, AMQPUri};
use lapin::{BasicProperties, Channel, Confirmation, Connection, ConnectionProperties, ErrorKind, Queue};
use tokio::sync::Semaphore;
use tokio::time::timeout;

use super::backoff::Backoff;
use super::settings::{AmqpSettings, read_certificates, read_password, split_urls};
use super::{Error, lock, queues};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const ANSWER_TIMEOUT: Duration = Duration::from_secs(30);
const HEARTBEAT_SECONDS: u16 = 15;
const MOST_PUBLISHERS: usize = 64;
/// RabbitMQ 3.10 returns a mandatory message to such a name even when it arrives.
const DIRECT_REPLY_PREFIX: &str = "amq.rabbitmq.reply-to";

/// The nodes of a broker, with settings that have been checked.
#[derive(Clone)]
pub struct Nodes {
    uris: Vec<AMQPUri>,
    settings: AmqpSettings,
}

impl Nodes {
    pub fn new(settings: &AmqpSettings) -> Result<Nodes, Error> {
        let uris: Vec<AMQPUri> =
            split_urls(&settings.amqp_url).iter().map(|url| url.parse()).collect::<Result<_, _>>().map_err(|_| {
                Error::Settings("--amqp-url is not of the form amqp[s]://USER:PASSWORD@HOST:PORT/VHOST".into())
            })?;
        if settings.amqp_ca_file.is_some() && uris.iter().any(|uri| uri.scheme != AMQPScheme::AMQPS) {
            return Err(Error::Settings("--amqp-ca-file is set, but --amqp-url does not start with amqps://".into()));
        }
        read_password(settings.amqp_password_file.as_deref())?;
        read_certificates(settings.amqp_ca_file.as_deref())?;
        Ok(Nodes { uris, settings: settings.clone() })
    }

    /// Tries each node once, from a random one on, and declares the queues.
    pub async fn connect(&self, name: &str) -> Result<Broker, Error> {
        let mut causes = Vec::new();
        let first = fastrand::usize(..self.uris.len());
        for uri in self.uris.iter().cycle().skip(first).take(self.uris.len()) {
            let cause = match timeout(CONNECT_TIMEOUT, self.connect_to(uri.clone(), name)).await {
                Ok(Ok(connection)) => return Broker::prepare(connection).await,
                Ok(Err(Error::Broker(cause))) => cause,
                Ok(Err(other)) => return Err(other),
                Err(_) => "no answer".to_owned(),
            };
            causes.push(format!("cannot connect to {}:{}: {cause}", uri.authority.host, uri.authority.port));
        }
        Err(Error::Broker(causes.join("; ")))
    }

    async fn connect_to(&self, mut uri: AMQPUri, name: &str) -> Result<Connection, Error> {
        if let Some(password) = read_password(self.settings.amqp_password_file.as_deref())? {
            uri.authority.userinfo.password = password;
        }
        uri.query.heartbeat.get_or_insert(HEARTBEAT_SECONDS);
        let tls =
            OwnedTLSConfig { identity: None, cert_chain: read_certificates(self.settings.amqp_ca_file.as_deref())? };
        let properties = ConnectionProperties::default().with_connection_name(name.into());
        Ok(Connection::connect_uri_with_config(uri, properties, tls, lapin::runtime::default_runtime()?).await?)
    }
}

pub struct Broker {
    connection: Connection,
    /// A channel carries one publish at a time, or else a return could be pinned on the wrong one.
    idle_publishers: Mutex<Vec<Channel>>,
    publishers: Semaphore,
    /// Messages that `send` has offered in vain, and offers again.
    refused: AtomicUsize,
}

impl Broker {
    async fn prepare(connection: Connection) -> Result<Broker, Error> {
        let broker = Broker {
            connection,
            idle_publishers: Mutex::default(),
            publishers: Semaphore::new(MOST_PUBLISHERS),
            refused: AtomicUsize::new(0),
        };
        for queue in queues::ALL {
            broker.declare(queue).await?;
        }
        Ok(broker)
    }

    pub fn is_connected(&self) -> bool {
        self.connection.status().connected()
    }

    /// Whether the broker has stopped reading from us, for want of memory or disk.
    pub fn is_blocked(&self) -> bool {
        self.connection.status().blocked()
    }

    /// Whether one of the fleet's queues will not take a message: it is full, or has no leader.
    pub fn is_refusing(&self) -> bool {
        self.refused.load(Ordering::Relaxed) > 0
    }

    pub async fn channel(&self) -> Result<Channel, Error> {
        self.patiently(self.connection.create_channel()).await
    }

    /// Bounds the wait for an answer, except while the broker has said that it will give none.
    pub async fn patiently<T>(&self, request: impl Future<Output = lapin::Result<T>>) -> Result<T, Error> {
        let mut request = pin!(request);
        loop {
            match timeout(ANSWER_TIMEOUT, &mut request).await {
                Ok(answer) => return Ok(answer?),
                Err(_) if self.is_connected() && self.is_blocked() => {}
                Err(_) => return Err(Error::Broker(format!("no answer in {} s", ANSWER_TIMEOUT.as_secs()))),
            }
        }
    }

    async fn declare(&self, queue: &str) -> Result<(), Error> {
        let channel = self.channel().await?;
        let options = QueueDeclareOptions { durable: true, ..Default::default() };
        self.patiently(async {
            match channel.queue_declare(queue.into(), options, queues::arguments(queue)).await {
                Err(error) if is_mismatch(&error) => {
                    tracing::warn!(queue, cause = %error, "the queue exists with other arguments, and is used as it is");
                    Ok(())
                }
                declared => declared.map(drop),
            }
        })
        .await
    }

    /// If the queue is gone, declares it again and replaces the channel that the broker has closed.
    pub async fn inspect(&self, channel: &mut Channel, queue: &str) -> Result<Queue, Error> {
        let options = QueueDeclareOptions { passive: true, ..Default::default() };
        match self.patiently(channel.queue_declare(queue.into(), options, FieldTable::default())).await {
            Err(error) if self.is_connected() => tracing::warn!(queue, cause = %error, "declaring the queue again"),
            outcome => return outcome,
        }
        self.declare(queue).await?;
        *channel = self.channel().await?;
        self.patiently(channel.queue_declare(queue.into(), options, FieldTable::default())).await
    }

    /// The first message of `queue`, which returns there unless it is acknowledged.
    pub async fn take(&self, channel: &Channel, queue: &str) -> Result<Option<Delivery>, Error> {
        let message = self.patiently(channel.basic_get(queue.into(), BasicGetOptions::default())).await?;
        Ok(message.map(|message| message.delivery))
    }

    pub async fn acknowledge(&self, delivery: &Delivery) -> Result<(), Error> {
        match self.patiently(delivery.acker.ack(BasicAckOptions::default())).await? {
            true => Ok(()),
            false => Err(Error::Broker("the channel closed before the acknowledgement".into())),
        }
    }

    /// Publishes once. `Ok` means that the queue has the message.
    pub async fn offer(&self, queue: &str, body: &[u8], properties: BasicProperties) -> Result<(), Error> {
        let _turn = self.publishers.acquire().await;
        let idle = lock(&self.idle_publishers).pop().filter(|channel| channel.status().connected());
        let channel = match idle {
            Some(channel) => channel,
            None => {
                let channel = self.channel().await?;
                self.patiently(channel.confirm_select(Default::default())).await?;
                channel
            }
        };
        let options = BasicPublishOptions { mandatory: !queue.starts_with(DIRECT_REPLY_PREFIX), immediate: false };
        let publish =
            async { channel.basic_publish("".into(), queues::short(queue), options, body, properties).await?.await };
        let confirmation = self.patiently(publish).await?;
        lock(&self.idle_publishers).push(channel);
        match confirmation {
            Confirmation::Ack(None) => Ok(()),
            Confirmation::Ack(Some(_)) => Err(Error::Broker("the queue does not exist".into())),
            Confirmation::Nack(_) | Confirmation::NotRequested => {
                Err(Error::Broker("the queue refused a message".into()))
            }
        }
    }

    /// Publishes to one of the fleet's queues, which it declares again if need be, until the queue has
    /// the message or the connection is lost.
    pub async fn send(&self, queue: &'static str, body: &[u8], properties: BasicProperties) -> Result<(), Error> {
        let mut backoff = Backoff::default();
        let mut refusal = None;
        loop {
            match self.offer(queue, body, properties.clone()).await {
                Err(error) if self.is_connected() => tracing::warn!(queue, cause = %error, "publishing again"),
                outcome => return outcome,
            }
            refusal.get_or_insert_with(|| Refusal::count(&self.refused));
            backoff.wait().await;
            self.declare(queue).await?;
        }
    }

    /// Moves a job, so that at every moment at least one queue has it.
    pub async fn pass_on(
        &self,
        delivery: &Delivery,
        envelope: &queues::Envelope,
        queue: &'static str,
    ) -> Result<(), Error> {
        self.send(queue, &delivery.data, envelope.job_properties()).await?;
        self.acknowledge(delivery).await
    }

    /// Closes in good order if the broker answers soon. Either way it takes back what we held.
    pub async fn close(&self) {
        let _ = timeout(Duration::from_secs(1), self.connection.close(200, "done".into())).await;
    }
}

struct Refusal<'a>(&'a AtomicUsize);

impl Refusal<'_> {
    fn count(refused: &AtomicUsize) -> Refusal<'_> {
        refused.fetch_add(1, Ordering::Relaxed);
        Refusal(refused)
    }
}

impl Drop for Refusal<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::Relaxed);
    }
}

fn is_mismatch(error: &lapin::Error) -> bool {
    matches!(error.kind(), ErrorKind::ProtocolError(error)
        if *error.kind() == AMQPErrorKind::Soft(AMQPSoftError::PRECONDITIONFAILED))
}
